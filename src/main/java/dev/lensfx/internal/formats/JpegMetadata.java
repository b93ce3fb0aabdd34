package dev.lensfx.internal.formats;

import static dev.lensfx.internal.pixels.MetadataBlock.Purpose.CONTENT;
import static dev.lensfx.internal.pixels.MetadataBlock.Purpose.DESCRIPTIVE;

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
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads and writes the application and comment segments of a JPEG file. */
final class JpegMetadata {
    private static final int APP0 = 0xe0;
    private static final int APP11 = 0xeb;
    private static final int APP13 = 0xed;
    private static final int APP15 = 0xef;
    private static final int COMMENT = 0xfe;
    private static final int LONGEST_SEGMENT = 65533;
    private static final String JFIF = "JFIF\0";
    private static final String PHOTOSHOP = "Photoshop 3.0\0";

    /** Where the unit and the two densities lie in a file that starts with its JFIF segment. */
    private static final int DENSITY_OFFSET = 13;

    /** The labels of segments that are read elsewhere, or that describe the old coding, previews or a gain map. */
    private static final List<String> NOT_COPIED = List.of(
            JFIF,
            "JFXX\0",
            "AVI1",
            JpegSegments.EXIF,
            JpegSegments.XMP,
            JpegSegments.EXTENDED_XMP,
            JpegSegments.PROFILE,
            JpegSegments.INDEX,
            JpegSegments.ISO,
            "FPXR\0",
            "AROT\0",
            PHOTOSHOP,
            "Adobe");

    private JpegMetadata() {}

    static void collect(JpegSegments jpeg, MetadataCollector into) {
        for (JpegSegments.Segment jfif : jpeg.segments(APP0, JFIF)) {
            ByteSlice fields = jfif.content();
            if (fields.length() >= 7) {
                double scale = fields.u8(2) == 2 ? Resolution.CENTIMETRES_PER_INCH : 1;
                into.resolution(scale * fields.u16(3), scale * fields.u16(5), fields.u8(2) != 0);
            }
        }
        for (ByteSlice packet : jpeg.contents(JpegSegments.XMP)) {
            into.xmp(packet);
            into.reading("XMP data", () -> collectExtended(jpeg, packet.latin1(0, packet.length()), into));
        }
        ByteArrayOutputStream resources = new ByteArrayOutputStream();
        jpeg.segments(APP13, PHOTOSHOP)
                .forEach(part -> resources.writeBytes(part.content().toArray()));
        into.iptc(new ByteSlice(resources.toByteArray()));
        jpeg.segments(COMMENT, "").forEach(comment -> into.comment(comment.content()));
        for (int marker = APP0; marker <= APP15; marker++) {
            collectUnknown(marker, jpeg.segments(marker, ""), into);
        }
        // After a length, a stereo JPEG (JPS) states a separation, flags, its layout, and a 1 for stereo.
        for (JpegSegments.Segment stereo : jpeg.segments(APP0 + 3, "_JPSJPS_")) {
            if (stereo.content().has(4, "\2\1") || stereo.content().has(4, "\3\1")) {
                into.stereo(
                        stereo.content().u8(4) == 2 ? Projection.Eyes.SIDE_BY_SIDE : Projection.Eyes.TOP_AND_BOTTOM);
            }
        }
        if (jpeg.hasFurtherViews()) {
            into.lose(CONTENT, "further views (MPO)");
        }
        if (new SamsungTrailer(jpeg.file()).hasVideo()) {
            into.lose(CONTENT, "motion photo's video");
        }
    }

    /** Extended XMP counts only if the standard packet names it. Editors leave stale segments behind. */
    private static void collectExtended(JpegSegments jpeg, String standard, MetadataCollector into) {
        if (standard.contains("HasExtendedXMP")) {
            List<ByteSlice> parts = jpeg.contents(JpegSegments.EXTENDED_XMP).stream()
                    .filter(part -> standard.contains(part.latin1(0, Xmp.GUID_BYTES)))
                    .toList();
            Xmp.extendedPackets(parts).forEach(packet -> into.xmp(new ByteSlice(packet)));
        }
    }

    /** A maker's own segments are copied, unless they may hold a preview. One can span several of them. */
    private static void collectUnknown(int marker, List<JpegSegments.Segment> segments, MetadataCollector into) {
        List<ByteSlice> unknown = new ArrayList<>();
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (JpegSegments.Segment segment : segments) {
            ByteSlice content = segment.content();
            if (marker == APP11 && content.has(0, "JP")) {
                into.lose(
                        DESCRIPTIVE,
                        content.latin1(0, Math.min(64, content.length())).contains("jumb")
                                ? "signed Content Credentials (C2PA)"
                                : "JPEG XT extension");
            } else if (!hasKnownLabel(content)) {
                unknown.add(content);
                joined.writeBytes(content.toArray());
            }
        }
        String name = "APP" + (marker - APP0) + " segment";
        if (EmbeddedPictures.mayBeIn(new ByteSlice(joined.toByteArray()))) {
            into.loseAsPicture(name);
            return;
        }
        for (ByteSlice content : unknown) {
            ByteBuffer block =
                    ByteBuffer.allocate(1 + content.length()).put((byte) marker).put(content.toArray());
            into.keep(MetadataBlock.Kind.JPEG_SEGMENT, DESCRIPTIVE, name, new ByteSlice(block));
        }
    }

    private static boolean hasKnownLabel(ByteSlice content) {
        for (String label : NOT_COPIED) {
            if (content.has(0, label)) {
                return true;
            }
        }
        return false;
    }

    /**
     * A file from OpenCV with the metadata put in after its JFIF segment.
     *
     * @param directory the XMP that announces a gain map, if one will follow
     */
    static byte[] write(byte[] plain, byte @Nullable [] profile, OutputMetadata metadata, byte @Nullable [] directory) {
        int split = 4 + new ByteSlice(plain).u16(4);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        writeExif(out, metadata);
        writeXmp(out, metadata.takeOne(MetadataBlock.Kind.XMP), directory);
        if (profile != null) {
            List<byte[]> parts = cut(profile, LONGEST_SEGMENT - JpegSegments.PROFILE.length() - 2);
            for (int part = 0; part < parts.size(); part++) {
                writeSegment(
                        out,
                        JpegSegments.APP2,
                        JpegSegments.PROFILE + (char) (part + 1) + (char) parts.size(),
                        parts.get(part));
            }
        }
        for (byte[] segment : metadata.take(MetadataBlock.Kind.JPEG_SEGMENT)) {
            writeSegment(out, segment[0], "", Arrays.copyOfRange(segment, 1, segment.length));
        }
        writeInParts(out, APP13, PHOTOSHOP, metadata.take(MetadataBlock.Kind.PHOTOSHOP));
        writeInParts(out, COMMENT, "", metadata.take(MetadataBlock.Kind.COMMENT));
        ByteBuffer file = ByteBuffer.allocate(plain.length + out.size())
                .put(plain, 0, split)
                .put(out.toByteArray())
                .put(plain, split, plain.length - split);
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
    private static void writeExif(ByteArrayOutputStream out, OutputMetadata metadata) {
        byte[] exif = metadata.takeExif();
        int room = LONGEST_SEGMENT - JpegSegments.EXIF.length();
        if (exif != null && exif.length > room) {
            ByteSlice packed = Exif.extract(TiffDirectory.of(new ByteSlice(exif)), metadata::lose);
            exif = packed == null ? null : packed.toArray();
        }
        if (exif != null && exif.length > room) {
            metadata.lose("EXIF data, which is over 64 kB");
        } else if (exif != null) {
            writeSegment(out, JpegSegments.APP1, JpegSegments.EXIF, exif);
        }
    }

    /** Readers take only one standard packet, so the photo's own and the gain map's directory are merged. */
    private static void writeXmp(ByteArrayOutputStream out, byte @Nullable [] own, byte @Nullable [] directory) {
        int room = LONGEST_SEGMENT - JpegSegments.XMP.length() - 2;
        if (own == null || (directory == null && own.length <= room)) {
            byte[] only = own != null ? own : directory;
            if (only != null) {
                writeSegment(out, JpegSegments.APP1, JpegSegments.XMP, only);
            }
            return;
        }
        XmpPacket.JpegPackets packets = new XmpPacket().add(own).forJpeg(directory, room);
        writeSegment(out, JpegSegments.APP1, JpegSegments.XMP, packets.standard());
        String label = JpegSegments.EXTENDED_XMP + packets.guid();
        int offset = 0;
        for (byte[] part : cut(packets.extended(), LONGEST_SEGMENT - label.length() - 8)) {
            ByteBuffer content = ByteBuffer.allocate(8 + part.length)
                    .putInt(packets.extended().length)
                    .putInt(offset)
                    .put(part);
            writeSegment(out, JpegSegments.APP1, label, content.array());
            offset += part.length;
        }
    }

    private static void writeInParts(ByteArrayOutputStream out, int marker, String label, List<byte[]> blocks) {
        for (byte[] block : blocks) {
            cut(block, LONGEST_SEGMENT - label.length()).forEach(part -> writeSegment(out, marker, label, part));
        }
    }

    private static List<byte[]> cut(byte[] data, int room) {
        List<byte[]> parts = new ArrayList<>();
        for (int from = 0; from < data.length; from += room) {
            parts.add(Arrays.copyOfRange(data, from, Math.min(data.length, from + room)));
        }
        return parts;
    }

    static void writeSegment(ByteArrayOutputStream out, int marker, String label, byte[] data) {
        int length = 2 + label.length() + data.length;
        out.writeBytes(new byte[] {(byte) 0xff, (byte) marker, (byte) (length >> 8), (byte) length});
        out.writeBytes(label.getBytes(StandardCharsets.ISO_8859_1));
        out.writeBytes(data);
    }
}
