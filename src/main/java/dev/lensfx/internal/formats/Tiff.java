package dev.lensfx.internal.formats;

import static dev.lensfx.internal.metadata.TiffDirectory.HEIGHT;
import static dev.lensfx.internal.metadata.TiffDirectory.ORIENTATION;
import static dev.lensfx.internal.metadata.TiffDirectory.PHOTOMETRIC;
import static dev.lensfx.internal.metadata.TiffDirectory.SAMPLES;
import static dev.lensfx.internal.metadata.TiffDirectory.SUBFILE_TYPE;
import static dev.lensfx.internal.metadata.TiffDirectory.WIDTH;
import static dev.lensfx.internal.metadata.TiffDirectory.X_RESOLUTION;

import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.metadata.Exif;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.metadata.PhotoshopResources;
import dev.lensfx.internal.metadata.TiffDirectory;
import dev.lensfx.internal.metadata.TiffDirectory.Field;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.MetadataBlock;
import dev.lensfx.internal.pixels.Resolution;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** A TIFF file's first picture (TIFF 6.0). */
final class Tiff implements Container {
    private static final int BITS = 258;
    private static final int PLANAR = 284;
    private static final int Y_RESOLUTION = 283;
    private static final int RESOLUTION_UNIT = 296;
    private static final int EXTRA_SAMPLES = 338;
    private static final int XMP = 700;
    private static final int IPTC = 33723;
    private static final int PHOTOSHOP = 34377;
    private static final int PROFILE = 34675;
    private static final int LAYERS = 37724;

    /** The tags of the offsets and the lengths of strips, and of tiles. */
    private static final int[][] PIXEL_DATA = {{273, 279}, {324, 325}};

    /** The tags that have values for each plane: those above, the bits and the sample format. */
    private static final int[] PER_PLANE = {273, 279, 324, 325, BITS, 339};

    private static final int LAST_BASIC_TAG = 532;
    private static final int WHITE_IS_ZERO = 0;
    private static final int BLACK_IS_ZERO = 1;
    private static final int RGB = 2;
    private static final int CMYK = 5;
    private static final int NO_UNIT = 1;
    private static final int INCH = 2;
    private static final int CENTIMETRE = 3;
    private static final int THUMBNAIL_OR_MASK = 0b101;
    private static final int UNSPECIFIED = 0;
    private static final int PREMULTIPLIED = 1;
    private static final int STRAIGHT = 2;

    private final ByteSlice file;
    private final TiffDirectory tags;

    Tiff(ByteSlice file) {
        this.file = file;
        this.tags = TiffDirectory.of(file);
        UnsupportedFormats.refuse(tags);
    }

    @Override
    public ImageHeader header() {
        Orientation turn = Orientation.ofTag(tags.number(ORIENTATION, 1));
        ByteSlice exif = Exif.extract(tags, lost -> {});
        return new ImageHeader(
                tags.number(WIDTH, 0), tags.number(HEIGHT, 0), turn, tags.bytes(PROFILE), exif, ToneCurve.SRGB);
    }

    @Override
    public Mat decode(MatScope mats) {
        checkComplete();
        int samples = (int) Math.min(tags.number(SAMPLES, 1), 5);
        long photometric = tags.number(PHOTOMETRIC, samples < 3 ? BLACK_IS_ZERO : RGB);
        if (photometric == CMYK && samples >= 4) {
            return fromInk(mats, samples);
        }
        // OpenCV takes deep planes for interleaved samples, and drops the alpha of grey pictures.
        boolean planar = samples > 1 && tags.number(PLANAR, 1) == 2 && photometric <= RGB;
        boolean misread = planar || samples == 2;
        Mat pixels = planar
                ? planes(mats, samples)
                : misread
                        ? ImageIoDecoder.tiffSamples(mats, plain(photometric))
                        : OpenCvCodec.decode(mats, plain(photometric));
        if (photometric == WHITE_IS_ZERO && !misread && pixels.depth() == CvType.CV_16U) {
            Core.bitwise_not(pixels, pixels);
        }
        if (pixels.channels() != 4) {
            return pixels;
        }
        long extra = photometric > RGB ? 0 : tags.number(EXTRA_SAMPLES, STRAIGHT);
        return extra == PREMULTIPLIED
                ? Alpha.straighten(mats, pixels)
                : extra == STRAIGHT ? pixels : Alpha.drop(mats, pixels);
    }

    /** The decoders would ignore the profile, so they are told that the inks are plain samples. */
    private Mat fromInk(MatScope mats, int samples) {
        Mat stored = tags.number(PLANAR, 1) == 2
                ? planes(mats, samples)
                : samples == 4
                        ? OpenCvCodec.decode(mats, withPhotometric(RGB))
                        : ImageIoDecoder.tiffSamples(mats, withPhotometric(BLACK_IS_ZERO));
        if (stored.channels() < 4 || (stored.depth() != CvType.CV_8U && stored.depth() != CvType.CV_16U)) {
            throw new MalformedFileException("its CMYK has neither 8 nor 16 bits; convert it to RGB");
        }
        Mat ink = mats.merge(IntStream.range(0, 4)
                .mapToObj(channel -> mats.channel(stored, channel))
                .toList());
        long extra = stored.channels() == 4 ? UNSPECIFIED : tags.number(EXTRA_SAMPLES, UNSPECIFIED);
        if (extra == UNSPECIFIED) {
            return ImageIoDecoder.fromInk(mats, ink, tags.bytes(PROFILE));
        }
        Mat alpha = mats.channel(stored, 4);
        if (extra == PREMULTIPLIED) {
            double white = MatScope.typeOf(ink).white();
            Core.divide(ink, mats.merge(List.of(alpha, alpha, alpha, alpha)), ink, white);
        }
        return mats.merge(List.of(ImageIoDecoder.fromInk(mats, ink, tags.bytes(PROFILE)), alpha));
    }

    /** OpenCV would turn the picture itself, and libtiff would multiply straight 8-bit colour by its alpha. */
    private byte[] plain(long photometric) {
        if (!tags.entries.containsKey(PHOTOMETRIC)) {
            return withPhotometric(photometric);
        }
        byte[] copy = file.toArray();
        tags.patch(copy, ORIENTATION, 1);
        tags.patch(copy, EXTRA_SAMPLES, PREMULTIPLIED);
        return copy;
    }

    /** Each plane is decoded as a grey picture of its own. */
    private Mat planes(MatScope mats, int samples) {
        List<Mat> planes = new ArrayList<>();
        for (int plane = 0; plane < Math.min(samples, tags.number(PHOTOMETRIC, RGB) == CMYK ? 5 : 4); plane++) {
            Map<Integer, Field> changes = new HashMap<>();
            changes.put(SAMPLES, Field.ofShort(1));
            changes.put(PLANAR, Field.ofShort(1));
            changes.put(PHOTOMETRIC, Field.ofShort(BLACK_IS_ZERO));
            for (int tag : PER_PLANE) {
                Field entry = tags.entries.get(tag);
                if (entry != null && entry.count() >= samples) {
                    changes.put(tag, entry.part(plane, samples));
                }
            }
            planes.add(mats.channel(OpenCvCodec.decode(mats, with(changes)), 0));
            if (planes.get(plane).type() != planes.get(0).type()) {
                throw new MalformedFileException("its planes have different sample types; convert it to PNG");
            }
        }
        return mats.merge(samples == 2 ? List.of(planes.get(0), planes.get(0), planes.get(0), planes.get(1)) : planes);
    }

    private byte[] withPhotometric(long photometric) {
        return with(Map.of(PHOTOMETRIC, Field.ofShort(photometric)));
    }

    /** The file with a new first directory, which has no orientation and no extra samples. */
    private byte[] with(Map<Integer, Field> changes) {
        NavigableMap<Integer, Field> entries = new TreeMap<>(tags.entries);
        entries.putAll(changes);
        entries.keySet().removeIf(tag -> tag == ORIENTATION || tag == EXTRA_SAMPLES || tag > LAST_BASIC_TAG);
        if (entries.values().stream()
                        .mapToLong(entry -> entry.values().length())
                        .sum()
                > file.length()) {
            throw MalformedFileException.truncated();
        }
        ByteOrder order = file.has(0, "II") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        return TiffDirectory.finish(new ByteSink(order, file.length() + (1 << 16)).put(file), entries);
    }

    private void checkComplete() {
        for (int[] pair : PIXEL_DATA) {
            Field offsets = tags.entries.get(pair[0]);
            Field lengths = tags.entries.get(pair[1]);
            if (offsets != null && lengths != null) {
                for (int index = 0; index < offsets.count(); index++) {
                    file.slice(offsets.number(index), lengths.number(index));
                }
                return;
            }
        }
        throw MalformedFileException.truncated();
    }

    @Override
    public void collect(MetadataCollector into) {
        Exif.extract(tags, into::lose);
        into.xmp(tags.bytes(XMP));
        into.iptc(tags.bytes(PHOTOSHOP));
        into.iptc(tags.bytes(IPTC));
        long unit = tags.number(RESOLUTION_UNIT, INCH);
        double scale = unit == CENTIMETRE ? Resolution.CENTIMETRES_PER_INCH : 1;
        into.resolution(scale * tags.ratio(X_RESOLUTION), scale * tags.ratio(Y_RESOLUTION), unit != NO_UNIT);
        if (tags.family().stream()
                .skip(1)
                .anyMatch(other ->
                        (other.number(SUBFILE_TYPE, 0) & THUMBNAIL_OR_MASK) == 0 && other.entries.containsKey(WIDTH))) {
            into.loseContent("further pages");
        }
        if (tags.entries.containsKey(LAYERS)) {
            into.loseContent("Photoshop layers");
        }
        if (tags.number(SAMPLES, 1) > (tags.number(PHOTOMETRIC, RGB) == CMYK ? 4 : 3)
                && tags.number(EXTRA_SAMPLES, STRAIGHT) == UNSPECIFIED) {
            into.loseContent("extra channel");
        }
    }

    /** A file from OpenCV with a new directory, which holds the metadata and says what a fourth channel is. */
    static byte[] withMetadata(byte[] plain, byte @Nullable [] profile, OutputMetadata metadata) {
        TiffDirectory old = TiffDirectory.of(new ByteSlice(plain));
        ByteSink out = new ByteSink(ByteOrder.LITTLE_ENDIAN, plain.length + (1 << 16)).put(plain);
        NavigableMap<Integer, Field> entries = new TreeMap<>(old.entries);
        if (old.number(SAMPLES, 1) == 4) {
            entries.put(EXTRA_SAMPLES, Field.ofShort(STRAIGHT));
        }
        put(entries, PROFILE, TiffDirectory.UNDEFINED, profile);
        byte[] exif = metadata.takeExif();
        if (exif != null) {
            entries.putAll(Exif.copy(TiffDirectory.of(new ByteSlice(exif)), out, metadata::lose));
        }
        Resolution resolution = metadata.takeResolution();
        if (resolution != null && !(resolution.isPlaceholder() && entries.containsKey(X_RESOLUTION))) {
            entries.put(X_RESOLUTION, Field.ofRatio(resolution.across()));
            entries.put(Y_RESOLUTION, Field.ofRatio(resolution.down()));
            entries.put(RESOLUTION_UNIT, Field.ofShort(resolution.absolute() ? INCH : NO_UNIT));
        }
        put(entries, XMP, TiffDirectory.BYTE, metadata.takeOne(MetadataBlock.Kind.XMP));
        for (byte[] block : metadata.take(MetadataBlock.Kind.PHOTOSHOP)) {
            PhotoshopResources resources = new PhotoshopResources().add(new ByteSlice(block));
            ByteSlice iptc = resources.removeIptc();
            put(entries, IPTC, TiffDirectory.UNDEFINED, iptc == null ? null : iptc.toArray());
            put(entries, PHOTOSHOP, TiffDirectory.BYTE, resources.toBytes());
        }
        return TiffDirectory.finish(out, entries);
    }

    private static void put(Map<Integer, Field> entries, int tag, int type, byte @Nullable [] data) {
        if (data != null && data.length > 0) {
            entries.put(tag, new Field(type, 0, new ByteSlice(data)));
        }
    }

    @Override
    public Xmp xmp(String word) {
        return Xmp.of(tags.bytes(XMP), word);
    }
}
