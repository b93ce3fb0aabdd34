package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.MetadataBlock;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** PBM, PGM and PPM, and PFM, whose header has the same form. */
final class Netpbm implements Container {
    private static final int LONGEST_WORD = 40;

    private final ByteSlice file;
    private final char variant;
    private final long width;
    private final long height;
    /** The value of white; in a PFM, a negative one marks little-endian floats. */
    private final double white;

    private int offset = 2;

    Netpbm(ByteSlice file) {
        this.file = file;
        this.variant = (char) file.u8(1);
        this.width = (long) nextNumber();
        this.height = (long) nextNumber();
        this.white = variant == '1' || variant == '4' ? 1 : nextNumber();
        if (!isFloat() && !(white >= 1 && white <= 65535)) {
            throw MalformedFileException.truncated();
        }
    }

    private double nextNumber() {
        while (Character.isWhitespace(file.u8(offset)) || file.u8(offset) == '#') {
            offset = file.u8(offset) == '#' ? file.find('\n', offset) : offset + 1;
        }
        int start = offset;
        while (!Character.isWhitespace(file.u8(offset)) && offset - start < LONGEST_WORD) {
            offset++;
        }
        try {
            return Double.parseDouble(file.latin1(start, (long) offset - start));
        } catch (NumberFormatException damaged) {
            throw new MalformedFileException("its header is damaged", damaged);
        }
    }

    private boolean isFloat() {
        return variant == 'F' || variant == 'f';
    }

    @Override
    public ImageHeader header() {
        return ImageHeader.sized(width, height);
    }

    @Override
    public Mat decode(MatScope mats) {
        Mat pixels = decodeData(mats);
        // OpenCV scales only plain 8-bit files to their full range.
        boolean scaled = isFloat() || variant == '1' || variant == '4' || (variant < '4' && white <= 255);
        return scaled
                ? pixels
                : mats.convert(pixels, pixels.depth(), MatScope.typeOf(pixels).white() / white, 0);
    }

    @Override
    public Mat decodeData(MatScope mats) {
        int channels = variant == 'F' || variant == '6' ? 3 : 1;
        if (isFloat()) {
            return floats(mats, channels);
        }
        if (variant > '4') {
            file.slice(offset + 1L, width * height * channels * (white > 255 ? 2 : 1));
        }
        byte[] bytes = file.toArray();
        if (variant < '4') {
            // OpenCV needs white space after a plain file's last number.
            bytes = Arrays.copyOf(bytes, bytes.length + 1);
            bytes[bytes.length - 1] = '\n';
        }
        return OpenCvCodec.decode(mats, bytes);
    }

    /** OpenCV's reader goes through a temporary file, and refuses the line ends that Windows programs write. */
    private Mat floats(MatScope mats, int channels) {
        long rowBytes = width * channels * Float.BYTES;
        long start =
                (long) offset + (file.has(offset, "\r\n") && file.length() - offset - 2 >= rowBytes * height ? 2 : 1);
        ByteSlice data =
                file.slice(start, rowBytes * height).order(white < 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        Mat pixels = mats.own(new Mat((int) height, (int) width, CvType.CV_32FC(channels)));
        float[] row = new float[(int) width * channels];
        for (int y = 0; y < height; y++) {
            data.slice(y * rowBytes, rowBytes).toBuffer().asFloatBuffer().get(row);
            pixels.put(y, 0, row);
        }
        Core.flip(pixels, pixels, 0);
        return pixels;
    }

    @Override
    public void collect(MetadataCollector into) {
        file.latin1(0, offset)
                .lines()
                .filter(line -> line.contains("#"))
                .map(line -> line.substring(line.indexOf('#') + 1).stripLeading())
                .forEach(text -> into.comment(new ByteSink().latin1(text).toSlice()));
    }

    /** A PGM or PPM file from OpenCV with the comments put in after its first line. */
    static byte[] withMetadata(byte[] plain, OutputMetadata metadata) {
        StringBuilder lines = new StringBuilder();
        for (byte[] comment : metadata.take(MetadataBlock.Kind.COMMENT)) {
            new String(comment, StandardCharsets.ISO_8859_1)
                    .replace("\0", "")
                    .lines()
                    .forEach(line -> lines.append("# ").append(line).append('\n'));
        }
        return withLines(plain, lines.toString());
    }

    /** Puts lines into a header of text, after its first. */
    static byte[] withLines(byte[] plain, String lines) {
        int split = new ByteSlice(plain).find('\n', 0) + 1;
        return lines.isEmpty() ? plain : ByteSink.inserted(plain, split, lines.getBytes(StandardCharsets.ISO_8859_1));
    }
}
