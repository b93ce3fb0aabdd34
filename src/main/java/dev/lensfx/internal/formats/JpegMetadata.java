package dev.lensfx.internal.formats;

import static dev.lensfx.internal.pixels.MetadataBlock.Purpose.DESCRIPTIVE;

import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.metadata.EmbeddedPictures;
import dev.lensfx.internal.metadata.Exif;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.metadata.TiffDirectory;
import dev.lensfx.internal.metadata.Xmp;
import dev.lensfx.internal.metadata.XmpPacket;
import dev.lensfx.internal.pixels.MetadataBlock;
import dev.lensfx.internal.pixels.Projection;
import dev.lensfx.internal.pixels.Resolution;
import dev.lensfx.internal.system.ByteSlice;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and writes the application and comment segments of a JPEG file. */
final class JpegMetadata {
    private static final int APP0 = 0xe0;
    private static final int APP11 = 0xeb;
    private static final int APP15 = 0xef;

    /** Where the unit and the two densities lie in a file that starts with its JFIF segment. */
    private static final int DENSITY_OFFSET = 13;

    /** The labels of segments that are read elsewhere, or that describe the old coding, previews or a gain map. */
    private static final List<String> NOT_COPIED = Stream.concat(
                    EnumSet.complementOf(EnumSet.of(JpegLabel.STEREO, JpegLabel.COMMENT)).stream()
                            .map(label -> label.text),
                    Stream.of("JFXX\0", "AVI1", "FPXR\0", "AROT\0"))
            .toList();

    private JpegMetadata() {}

    static void collect(JpegSegments jpeg, MetadataCollector into) {
        for (ByteSlice fields : jpeg.all(JpegLabel.JFIF)) {
            if (fields.length() >= 7) {
                double scale = fields.u8(2) == 2 ? Resolution.CENTIMETRES_PER_INCH : 1;
                into.resolution(scale * fields.u16(3), scale * fields.u16(5), fields.u8(2) != 0);
            }
        }
        for (ByteSlice packet : jpeg.all(JpegLabel.XMP)) {
            into.xmp(packet);
            into.reading("XMP data", () -> collectExtended(jpeg, packet.latin1(0, packet.length()), into));
        }
        ByteSink resources = new ByteSink();
        jpeg.all(JpegLabel.PHOTOSHOP).forEach(resources::put);
        into.iptc(resources.toSlice());
        jpeg.all(JpegLabel.COMMENT).forEach(into::comment);
        for (int marker = APP0; marker <= APP15; marker++) {
            collectUnknown(marker, jpeg.all(marker), into);
        }
        // After a length, a stereo JPEG (JPS) states a separation, flags, its layout, and a 1 for stereo.
        for (ByteSlice stereo : jpeg.all(JpegLabel.STEREO)) {
            if (stereo.has(4, "\2\1") || stereo.has(4, "\3\1")) {
                into.stereo(stereo.u8(4) == 2 ? Projection.Eyes.SIDE_BY_SIDE : Projection.Eyes.TOP_AND_BOTTOM);
            }
        }
        if (jpeg.hasFurtherViews()) {
            into.loseContent("further views (MPO)");
        }
        if (new SamsungTrailer(jpeg.file()).hasVideo()) {
            into.loseContent("motion photo's video");
        }
    }

    /** Extended XMP counts only if the standard packet names it. Editors leave stale segments behind. */
    private static void collectExtended(JpegSegments jpeg, String standard, MetadataCollector into) {
        if (standard.contains("HasExtendedXMP")) {
            List<ByteSlice> parts = jpeg.all(JpegLabel.EXTENDED_XMP).stream()
                    .filter(part -> standard.contains(part.latin1(0, Xmp.GUID_BYTES)))
                    .toList();
            Xmp.extendedPackets(parts).forEach(packet -> into.xmp(new ByteSlice(packet)));
        }
    }

    /** A maker's own segments are copied, unless they may hold a preview. One can span several of them. */
    private static void collectUnknown(int marker, List<ByteSlice> segments, MetadataCollector into) {
        List<ByteSlice> unknown = new ArrayList<>();
        ByteSink joined = new ByteSink();
        for (ByteSlice content : segments) {
            if (marker == APP11 && content.has(0, "JP")) {
                boolean signed =
                        content.latin1(0, Math.min(64, content.length())).contains("jumb");
                into.lose(signed ? "signed Content Credentials (C2PA)" : "JPEG XT extension");
            } else if (NOT_COPIED.stream().noneMatch(label -> content.has(0, label))) {
                unknown.add(new ByteSink().u8(marker).put(content).toSlice());
                joined.put(content);
            }
        }
        String name = "APP" + (marker - APP0) + " segment";
        if (EmbeddedPictures.mayBeIn(joined.toSlice())) {
            into.loseAsPicture(name);
        } else {
            unknown.forEach(block -> into.keep(MetadataBlock.Kind.JPEG_SEGMENT, DESCRIPTIVE, name, block));
        }
    }

    /**
     * A file from OpenCV with the metadata put in after its JFIF segment.
     *
     * @param directory the XMP that announces a gain map, if one will follow
     */
    static byte[] write(byte[] plain, byte @Nullable [] profile, OutputMetadata metadata, byte @Nullable [] directory) {
        ByteSink out = new ByteSink();
        writeExif(out, metadata);
        writeXmp(out, metadata.takeOne(MetadataBlock.Kind.XMP), directory);
        List<byte[]> parts = profile == null ? List.of() : cut(profile, JpegLabel.PROFILE.room() - 2);
        for (int part = 1; part <= parts.size(); part++) {
            JpegLabel.PROFILE.write(
                    out,
                    new ByteSink()
                            .u8(part)
                            .u8(parts.size())
                            .put(parts.get(part - 1))
                            .toByteArray());
        }
        for (byte[] segment : metadata.take(MetadataBlock.Kind.JPEG_SEGMENT)) {
            out.u8(0xff).u8(segment[0]).u16(segment.length + 1L).write(segment, 1, segment.length - 1);
        }
        writeInParts(out, JpegLabel.PHOTOSHOP, metadata.take(MetadataBlock.Kind.PHOTOSHOP));
        writeInParts(out, JpegLabel.COMMENT, metadata.take(MetadataBlock.Kind.COMMENT));
        ByteBuffer file = ByteBuffer.wrap(ByteSink.inserted(plain, 4 + new ByteSlice(plain).u16(4), out.toByteArray()));
        Resolution resolution = metadata.takeResolution();
        if (resolution != null) {
            double largest = Math.max(resolution.across(), resolution.down());
            double scale = Math.min(1, 0xffff / largest);
            file.position(DENSITY_OFFSET)
                    .put((byte) (resolution.absolute() && scale == 1 ? 1 : 0))
                    .putShort((short) Math.max(1, Math.round(scale * resolution.across())))
                    .putShort((short) Math.max(1, Math.round(scale * resolution.down())));
        }
        return file.array();
    }

    /** EXIF must fit one segment. A larger block from another format may do so once it is packed again. */
    private static void writeExif(ByteSink out, OutputMetadata metadata) {
        byte[] exif = metadata.takeExif();
        int room = JpegLabel.EXIF.room();
        if (exif != null && exif.length > room) {
            ByteSlice packed = Exif.extract(TiffDirectory.of(new ByteSlice(exif)), metadata::lose);
            exif = packed == null ? null : packed.toArray();
        }
        if (exif != null && exif.length > room) {
            metadata.lose("EXIF data, which is over 64 kB");
        } else if (exif != null) {
            JpegLabel.EXIF.write(out, exif);
        }
    }

    /** Readers take only one standard packet, so the photo's own and the gain map's directory are merged. */
    private static void writeXmp(ByteSink out, byte @Nullable [] own, byte @Nullable [] directory) {
        int room = JpegLabel.XMP.room() - 2;
        if (own == null || (directory == null && own.length <= room)) {
            byte[] only = own != null ? own : directory;
            if (only != null) {
                JpegLabel.XMP.write(out, only);
            }
            return;
        }
        XmpPacket.JpegPackets packets = new XmpPacket().add(own).forJpeg(directory, room);
        JpegLabel.XMP.write(out, packets.standard());
        int offset = 0;
        for (byte[] part : cut(packets.extended(), JpegLabel.EXTENDED_XMP.room() - Xmp.GUID_BYTES - 8)) {
            ByteSink content = new ByteSink().latin1(packets.guid()).u32(packets.extended().length);
            JpegLabel.EXTENDED_XMP.write(out, content.u32(offset).put(part).toByteArray());
            offset += part.length;
        }
    }

    private static void writeInParts(ByteSink out, JpegLabel label, List<byte[]> blocks) {
        blocks.forEach(block -> cut(block, label.room()).forEach(part -> label.write(out, part)));
    }

    private static List<byte[]> cut(byte[] data, int room) {
        List<byte[]> parts = new ArrayList<>();
        for (int from = 0; from < data.length; from += room) {
            parts.add(Arrays.copyOfRange(data, from, Math.min(data.length, from + room)));
        }
        return parts;
    }
}
