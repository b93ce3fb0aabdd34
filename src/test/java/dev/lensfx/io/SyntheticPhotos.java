package dev.lensfx.io;

import static dev.lensfx.io.SyntheticFiles.encode;
import static dev.lensfx.io.SyntheticFiles.join;
import static dev.lensfx.io.SyntheticFiles.withSegment;
import static dev.lensfx.io.SyntheticFiles.withXmp;

import dev.lensfx.image.Image;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.zip.CRC32;

/** Builds the files of today's phones and cameras by hand. */
public final class SyntheticPhotos {
    public static final String APPLE_GAIN_MAP = "urn:com:apple:photo:2020:aux:hdrgainmap";
    public static final String APPLE_PIXELS = "xmlns:a='http://ns.apple.com/pixeldatainfo/1.0/' ";

    private static final String GOOGLE = "http://ns.google.com/photos/";

    private SyntheticPhotos() {}

    public static byte[] little(int... numbers) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * numbers.length).order(ByteOrder.LITTLE_ENDIAN);
        Arrays.stream(numbers).forEach(bytes::putInt);
        return bytes.array();
    }

    /** Two JPEG files as one, with an MPF index. */
    public static byte[] pair(byte[] photo, byte[] second) {
        int end = 58 + photo.length - 2;
        byte[] entries = join(0, end + 10, 0, 0, 0, second.length, end, 0);
        return join(withSegment(photo, 0xe2, "MPF\0MM\0*", 8, "\0\1", 0xb002 << 16 | 7, 32, 26, 0, entries), second);
    }

    /** White gains 1, 2 and 3 stops in red, green and blue, and the offsets are the default 1/64. */
    public static byte[] adobeMap(Image levels) {
        return withXmp(
                encode(levels, "jpg"),
                "xmlns:g='http://ns.adobe.com/hdr-gain-map/1.0/' g:Version='1.0' g:HDRCapacityMax='3'>"
                        + "<g:GainMapMax><rdf:Seq><rdf:li>1</rdf:li><rdf:li>2</rdf:li>"
                        + "<rdf:li>3</rdf:li></rdf:Seq></g:GainMapMax>");
    }

    /** ISO 21496-1 for one channel: from 0 to so many stops, with no offsets. */
    public static byte[] isoTerms(int stops, int gamma) {
        byte[] headrooms = join(0, 1, stops, 1);
        return join(0, "\u0040", headrooms, 0, 1, 2 * stops, 2, gamma, 1, 0, 1, 0, 1);
    }

    public static byte[] isoMap(Image levels, byte[] terms) {
        return withSegment(encode(levels, "jpg"), 0xe2, "urn:iso:std:iso:ts:21496:-1\0", terms);
    }

    /** With a headroom of 4 if it is stated. */
    public static byte[] appleMap(Image levels, boolean stated) {
        return withXmp(
                encode(levels, "jpg"),
                APPLE_PIXELS + "xmlns:h='http://ns.apple.com/HDRGainMap/1.0/' a:AuxiliaryImageType='" + APPLE_GAIN_MAP
                        + "' h:HDRGainMapVersion='65536'" + (stated ? " h:HDRGainMapHeadroom='4'>" : ">"));
    }

    /** EXIF with an iPhone's maker note, whose tags 33 and 48 are given in thousandths. */
    public static byte[] appleExif(int headroom, int gain) {
        byte[] tags = join(33 << 16 | 10, 1, 44, 48 << 16 | 10, 1, 52, 0);
        byte[] note = join("Apple iOS\0\0\1MM\0\2", tags, headroom, 1000, gain, 1000);
        byte[] first = join("MM\0*", 8, "\0\1", 0x8769 << 16 | 4, 1, 26, 0);
        return join(first, "\0\1", 0x927c << 16 | 7, note.length, 44, 0, note);
    }

    /** Near 1 m and far 4 m, linear. */
    public static byte[] xdm(byte[] photo, Image depth) {
        return withXmp(
                photo,
                "xmlns:D='http://ns.xdm.org/photos/1.0/depthmap/' D:Format='RangeLinear' D:"
                        + "Metric='true' D:Near='1' D:Far='4' D:Mime='image/png' D:Data='"
                        + Base64.getEncoder().encodeToString(encode(depth, "png")) + "'>");
    }

    /** A Pixel's portrait with a gain map. {@code terms} are attributes of Dynamic Depth, with the prefix D. */
    public static byte[] pixel(byte[] photo, byte[] gainMap, byte[] sharp, Image depth, String terms) {
        byte[] map = encode(depth, "png");
        String items = item("Primary", 0)
                + item("GainMap", gainMap.length)
                + item("Original", sharp.length)
                + item("Depth", map.length);
        String spaces = "xmlns:T='" + GOOGLE + "1.0/container/item/' xmlns:D='" + GOOGLE + "dd/1.0/depthmap/' ";
        return join(pair(withXmp(photo, spaces + terms + "><rdf:Seq>" + items + "</rdf:Seq>"), gainMap), sharp, map);
    }

    private static String item(String semantic, int length) {
        return "<rdf:li T:Mime='image/jpeg' T:Length='" + length + "' T:Semantic=\"" + semantic + "\"/>";
    }

    /** With a trailer that holds the sharp photo, a map of this name, and the map's size. */
    public static byte[] samsung(byte[] photo, byte[] sharp, String name, int width, byte[] levels) {
        byte[] size = join(new byte[64], "\1\0\u00ff\u00ff", little(width, levels.length / width));
        byte[] blocks = {};
        byte[] entries = {};
        for (byte[] block :
                new byte[][] {block("DualShot_Extra_Info", size), block(name, levels), block("DualShot_1", sharp)}) {
            blocks = join(block, blocks);
            entries = join(little(0, blocks.length, block.length), entries);
        }
        return join(photo, blocks, "SEFH", little(106, 3), entries, little(12 + entries.length), "SEFT");
    }

    private static byte[] block(String name, byte[] data) {
        return join(little(0, name.length()), name, data);
    }

    /** A PNG that names its colours by the codes of ITU-T H.273. */
    public static byte[] coded(Image stored, int primaries, int transfer) {
        byte[] plain = encode(stored, "png");
        byte[] chunk = join("cICP", primaries << 24 | transfer << 16 | 1);
        CRC32 checksum = new CRC32();
        checksum.update(chunk);
        return join(
                Arrays.copyOf(plain, 33),
                4,
                chunk,
                (int) checksum.getValue(),
                Arrays.copyOfRange(plain, 33, plain.length));
    }

    /** An EXR of one chunk, with a text in its header. */
    public static byte[] exr(Image row, String name, String text) {
        byte[] plain = encode(row, "exr");
        byte[] attribute = join(name, "\0string\0", little(text.length()), text);
        ByteBuffer file = ByteBuffer.wrap(
                        join(Arrays.copyOf(plain, 8), attribute, Arrays.copyOfRange(plain, 8, plain.length)))
                .order(ByteOrder.LITTLE_ENDIAN);
        // The table's one entry points just behind itself.
        int table = 8;
        while (file.getLong(table) != table + 8L - attribute.length) {
            table++;
        }
        return file.putLong(table, table + 8L).array();
    }

    /** A TIFF with a grey thumbnail, and below it a directory with this tag. */
    public static byte[] thumbnailOver(int tag, int value) {
        byte[] thumbnail = join(directory(254, 1, 256, 2, 257, 2, 258, 8, 259, 1, 262, 1, 273, 4, 279, 4, 330, 122));
        return join("II*\0", little(8), thumbnail, directory(256, 320, 257, 240, tag, value));
    }

    private static byte[] directory(int... tagsAndValues) {
        byte[] entries = {(byte) (tagsAndValues.length / 2), 0};
        for (int at = 0; at < tagsAndValues.length; at += 2) {
            entries = join(entries, little(4 << 16 | tagsAndValues[at], 1, tagsAndValues[at + 1]));
        }
        return join(entries, 0);
    }

    /** A 16-bit PGM, with its bytes in this order. */
    public static byte[] pgm(Image values, ByteOrder order) {
        ByteBuffer bytes =
                ByteBuffer.allocate(2 * values.width() * values.height()).order(order);
        for (float value : values.toFloats()) {
            bytes.putShort((short) Math.round(value * 65535));
        }
        return join("P5 " + values.width() + " " + values.height() + " 65535\n", bytes.array());
    }
}
