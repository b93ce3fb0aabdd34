package dev.lensfx.io;

import static dev.lensfx.Pictures.noise;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.Locale;

/** Builds files by hand, from their specifications. */
public final class SyntheticFiles {
    private static final String XMP_START =
            "<x:xmpmeta xmlns:x='adobe:ns:meta/'><rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>";
    private static final String GOOGLE = "http://ns.google.com/photos/";

    private SyntheticFiles() {}

    /** Texts count one byte a character. */
    public static byte[] join(Object... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (Object part : parts) {
            out.writeBytes(
                    part instanceof byte[] bytes
                            ? bytes
                            : part instanceof Integer number
                                    ? ByteBuffer.allocate(4).putInt(number).array()
                                    : part.toString().getBytes(StandardCharsets.ISO_8859_1));
        }
        return out.toByteArray();
    }

    public static byte[] encode(Image picture, String format) {
        return Images.encode(picture, format, WriteOptions.DEFAULT.quality(100));
    }

    /** Puts a segment in right after the start of a JPEG file. */
    public static byte[] withSegment(byte[] jpeg, int marker, Object... content) {
        byte[] bytes = join(content);
        return join(
                0xffd8ff00 | marker,
                Arrays.copyOfRange(join(bytes.length + 2), 2, 4),
                bytes,
                Arrays.copyOfRange(jpeg, 2, jpeg.length));
    }

    /** Big-endian, with a make, an orientation and a thumbnail. */
    public static byte[] exif(int orientation) {
        return join(
                "MM\0*",
                8,
                "\0\2",
                271 << 16 | 2,
                4,
                "Cam\0",
                274 << 16 | 3,
                1,
                orientation << 16,
                38,
                "\0\2",
                513 << 16 | 4,
                1,
                68,
                514 << 16 | 4,
                1,
                9,
                0,
                "THUMBNAIL");
    }

    public static byte[] orientedJpeg(Image stored, int orientation) {
        return withSegment(encode(stored, "jpg"), 0xe1, "Exif\0\0", exif(orientation));
    }

    public static byte[] withXmp(byte[] jpeg, String description) {
        return withSegment(jpeg, 0xe1, "http://ns.adobe.com/xap/1.0/\0", packet(description));
    }

    static String packet(String description) {
        return XMP_START + "<rdf:Description " + description + "</rdf:Description></rdf:RDF></x:xmpmeta>";
    }

    /** Near 1 m, far 4 m, and the pictures in extended XMP whose two chunks are out of order. */
    public static byte[] gdepth(byte[] photo, Image original, Image depth, String format) {
        String spaces = "xmlns:D='" + GOOGLE + "1.0/depthmap/' xmlns:I='" + GOOGLE + "1.0/image/' xmlns:F='" + GOOGLE
                + "1.0/focus/' ";
        Base64.Encoder base64 = Base64.getEncoder();
        String data = packet(spaces + "D:Data='" + base64.encodeToString(encode(depth, "png")) + "'><I:Data>"
                + base64.encodeToString(encode(original, "png")) + "</I:Data>");
        String label = "http://ns.adobe.com/xmp/extension/\0" + "A".repeat(32);
        byte[] file = withSegment(photo, 0xe1, label, data.length(), 0, data.substring(0, 99));
        file = withSegment(file, 0xe1, label, data.length(), 99, data.substring(99));
        return withXmp(
                file,
                spaces + "D:Format='" + format
                        + "' D:Near='1' D:Far='4' D:Units='m' F:FocalPointX='0.1' F:FocalPointY='0.5'>");
    }

    /** Near 1 m and far 4 m, linear. */
    public static byte[] dynamicDepth(byte[] photo, Image original, Image depth) {
        byte[] sharp = encode(original, "png");
        byte[] map = encode(depth, "png");
        String item = "<rdf:li><rdf:Description T:Mime='image/jpeg' T:Length='%d' T:DataURI='%s' %s/></rdf:li>";
        String description = "xmlns:T='" + GOOGLE + "dd/1.0/item/' xmlns:D='" + GOOGLE + "dd/1.0/depthmap/' xmlns:I='"
                + GOOGLE + "dd/1.0/image/'><rdf:Seq>"
                + String.format(
                        Locale.ROOT,
                        item.repeat(3),
                        0,
                        "primary",
                        "T:Padding='3'",
                        sharp.length,
                        "sharp",
                        "",
                        map.length,
                        "map",
                        "")
                + "</rdf:Seq><rdf:li I:ItemSemantic='Original' I:ItemURI='sharp'/>"
                + "<rdf:li D:Format='RangeLinear' D:Near='1' D:Far='4' D:Units='Meters' D:DepthURI='map'/>";
        return join(withXmp(photo, description), "pad", sharp, map);
    }

    /** The second picture is a gain map, and the third the disparity, from 0.25 to 1. */
    public static byte[] iphone(byte[] photo, Image disparity, String accuracy) {
        return iphone(photo, encode(noise(8, 8, 1, SampleType.UINT8), "jpg"), disparity, accuracy);
    }

    /** With any JPEG file as the second picture. */
    public static byte[] iphone(byte[] photo, byte[] second, Image disparity, String accuracy) {
        byte[] map = withXmp(
                encode(disparity, "jpg"),
                "xmlns:a='http://ns.apple.com/pixeldatainfo/1.0/'" + " xmlns:d='http://ns.apple.com/depthData/1.0/'>"
                        + "<a:AuxiliaryImageType>disparity</a:AuxiliaryImageType>"
                        + "<a:FloatMinValue>0.25</a:FloatMinValue>"
                        + "<a:FloatMaxValue>1</a:FloatMaxValue><d:Accuracy>" + accuracy + "</d:Accuracy>");
        int end = 74 + photo.length - 2;
        return join(
                withSegment(
                        photo,
                        0xe2,
                        "MPF\0MM\0*",
                        8,
                        "\0\1",
                        0xb002 << 16 | 7,
                        48,
                        26,
                        0,
                        0,
                        end + 10,
                        0,
                        0,
                        0,
                        second.length,
                        end,
                        0,
                        0,
                        map.length,
                        end + second.length,
                        0),
                second,
                map);
    }

    public static byte[] npy(String type, boolean fortran, String shape, byte[] values) {
        String header = "{'descr': '" + type + "', 'fortran_order': " + (fortran ? "True" : "False") + ", 'shape': "
                + shape + ", }\n";
        return join("\u0093NUMPY\1\0", (char) header.length(), "\0", header, values);
    }

    /** The primaries of sRGB with red and green swapped, and a gamma of 1.8. */
    public static byte[] profile() {
        int[] green = {0x6299, 0xb785, 0x18da};
        int[] red = {0x6fa2, 0x38f5, 0x0390};
        int[] blue = {0x24a0, 0x0f84, 0xb6cf};
        return join(
                256,
                new byte[12],
                "RGB XYZ ",
                new byte[12],
                "acsp",
                new byte[88],
                4,
                "rXYZ",
                180,
                20,
                "gXYZ",
                200,
                20,
                "bXYZ",
                220,
                20,
                "gTRC",
                240,
                16,
                "XYZ ",
                0,
                green[0],
                green[1],
                green[2],
                "XYZ ",
                0,
                red[0],
                red[1],
                red[2],
                "XYZ ",
                0,
                blue[0],
                blue[1],
                blue[2],
                "para",
                0,
                0,
                (int) (1.8 * 65536));
    }

    public static byte[] withProfile(byte[] jpeg) {
        return withSegment(jpeg, 0xe2, "ICC_PROFILE\0\1\1", profile());
    }
}
