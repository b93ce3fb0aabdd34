package dev.lensfx.internal.metadata;

import static dev.lensfx.internal.pixels.MetadataBlock.Purpose.DESCRIPTIVE;

import dev.lensfx.internal.pixels.AncillaryData;
import dev.lensfx.internal.pixels.MetadataBlock;
import dev.lensfx.internal.pixels.Projection;
import dev.lensfx.internal.pixels.Resolution;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gathers what a file carries besides its pixels, up to a limit. Damage costs only the damaged piece. */
public final class MetadataCollector {
    /** Of all blocks together. */
    private static final int MOST_BYTES = 16 << 20;

    private static final int MOST_BLOCKS = 1024;

    /** How encoders sign a file. */
    private static final String ENCODER =
            "(?is)\\s*(Lavc|CREATOR: |Created with |Created by |Made with |File written by |Optimized by ).{0,100}";

    private final Orientation turn;
    private final int width;
    private final int height;
    private final List<MetadataBlock> blocks = new ArrayList<>();
    private final Map<String, MetadataBlock> lost = new LinkedHashMap<>();
    private final PhotoshopResources photoshop = new PhotoshopResources();
    private @Nullable XmpPacket xmp;
    private @Nullable Resolution resolution;
    private byte @Nullable [] exif;
    private Projection.Eyes eyes = Projection.Eyes.ONE;
    private boolean wraps;
    private long bytes;
    private long unpacked;

    /** {@code turn} has been applied to the pixels, which now have this width and height. */
    public MetadataCollector(Orientation turn, int width, int height) {
        this.turn = turn;
        this.width = width;
        this.height = height;
    }

    /** Runs a reader. If it meets damage, what it was reading is noted as lost. */
    public void reading(String name, Runnable reader) {
        try {
            reader.run();
        } catch (MalformedFileException damaged) {
            lose("damaged or oversized " + name);
        }
    }

    public void keep(MetadataBlock.Kind kind, MetadataBlock.Purpose purpose, String name, ByteSlice data) {
        if (bytes + data.length() > MOST_BYTES || blocks.size() == MOST_BLOCKS) {
            lose("metadata past the limit of " + (MOST_BYTES >> 20) + " MB in " + MOST_BLOCKS + " pieces");
            return;
        }
        bytes += data.length();
        blocks.add(new MetadataBlock(kind, purpose, name, data.toArray()));
    }

    /** Like {@link #keep}, for a block whose layout is not known. It is lost if it may hold a picture. */
    public void keepUnknown(MetadataBlock.Kind kind, MetadataBlock.Purpose purpose, String name, ByteSlice data) {
        if (data.length() <= MOST_BYTES && EmbeddedPictures.mayBeIn(data)) {
            loseAsPicture(name);
        } else {
            keep(kind, purpose, name, data);
        }
    }

    public void loseAsPicture(String name) {
        lose(name + EmbeddedPictures.REASON);
    }

    /** Unpacks one more compressed piece, unless those before it have failed or have used up the limit. */
    public ByteSlice counted(Supplier<ByteSlice> unpacker) {
        if (unpacked > 2L * MOST_BYTES) {
            throw new MalformedFileException("its metadata expands past the limit");
        }
        unpacked += MOST_BYTES;
        ByteSlice data = unpacker.get();
        unpacked += data.length() - MOST_BYTES;
        return data;
    }

    /** Notes a description that no output can hold. */
    public void lose(String name) {
        noteLoss(DESCRIPTIVE, name);
    }

    /** Notes further pixels that no output can hold. */
    public void loseContent(String name) {
        noteLoss(MetadataBlock.Purpose.CONTENT, name);
    }

    private void noteLoss(MetadataBlock.Purpose purpose, String name) {
        if (lost.size() < MOST_BLOCKS) {
            lost.putIfAbsent(name, MetadataBlock.lost(purpose, name));
        }
    }

    /** The first that is there counts, so that EXIF data in an unusual place does not replace the usual. */
    public void exif(@Nullable ByteSlice block) {
        if (block != null && exif == null) {
            exif = block.length() > MOST_BYTES ? null : Exif.forShownPicture(block, turn, width, height, this::lose);
            if (exif == null) {
                lose("damaged or oversized EXIF data");
            }
        }
    }

    public byte @Nullable [] exif() {
        return exif;
    }

    public void xmp(@Nullable ByteSlice packet) {
        if (packet != null && packet.length() > 0) {
            reading("XMP data", () -> {
                if (packet.length() > Xmp.LARGEST_PACKET) {
                    throw new MalformedFileException("its XMP data is too large");
                }
                xmp = (xmp == null ? new XmpPacket() : xmp).add(packet.toArray());
            });
        }
    }

    /** Photoshop's image resources, or bare IPTC data. */
    public void iptc(@Nullable ByteSlice data) {
        if (data != null && data.has(0, "\u001c")) {
            photoshop.addIptc(data);
        } else if (data != null) {
            reading("IPTC data", () -> photoshop.add(data));
        }
    }

    public void comment(ByteSlice text) {
        if (text.length() > 0) {
            boolean signature =
                    text.length() < 200 && text.latin1(0, text.length()).matches(ENCODER);
            MetadataBlock.Purpose purpose = signature ? MetadataBlock.Purpose.INCIDENTAL : DESCRIPTIVE;
            keepUnknown(MetadataBlock.Kind.COMMENT, purpose, "comment", text);
        }
    }

    /** In pixels per inch of the stored picture. Square pixels of no size say nothing. */
    public void resolution(double across, double down, boolean absolute) {
        if (across > 0 && down > 0 && Double.isFinite(across + down) && (absolute || across != down)) {
            resolution =
                    turn.transposed() ? new Resolution(down, across, absolute) : new Resolution(across, down, absolute);
        }
    }

    /** In the stored picture. */
    public void stereo(Projection.Eyes stored) {
        eyes = turn.transposed() ? new Projection(stored, false).transposed().eyes() : stored;
    }

    /** Notes that the picture goes all the way round. */
    public void wrapsAround() {
        wraps = true;
    }

    /** Call it once. */
    public AncillaryData finish() {
        if (xmp != null) {
            Projection tagged = PanoramaTags.projectionOf(new Xmp(xmp));
            wraps |= tagged.wraps();
            eyes = eyes == Projection.Eyes.ONE ? tagged.eyes() : eyes;
            if (XmpFilter.announcesVideo(xmp)) {
                loseContent("motion photo's video");
            }
            XmpFilter.apply(xmp, turn, width, height);
            XmpFilter.removePictures(xmp, this::loseAsPicture);
            if (!xmp.properties().isEmpty()) {
                keep(MetadataBlock.Kind.XMP, DESCRIPTIVE, "XMP data", new ByteSlice(xmp.toBytes()));
            }
        }
        if (!turn.isUpright() && photoshop.hasPaths()) {
            lose("Photoshop paths, which do not fit the upright picture");
        }
        reading("IPTC data", () -> photoshop.removeOutdated(!turn.isUpright(), this::loseAsPicture));
        byte[] resources = photoshop.toBytes();
        if (resources.length > 0) {
            String name = photoshop.hasIptc() ? "IPTC data" : "Photoshop resources";
            keep(MetadataBlock.Kind.PHOTOSHOP, DESCRIPTIVE, name, new ByteSlice(resources));
        }
        blocks.addAll(lost.values());
        return new AncillaryData(List.copyOf(blocks), resolution, new Projection(eyes, wraps), null, null);
    }
}
