package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.metadata.MetadataCollector;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.MetadataBlock;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.opencv.core.Mat;

/** A Radiance HDR file: lines of text, an empty line, the size, then RGBE pixels. */
final class Radiance implements Container {
    private static final Pattern SIZE = Pattern.compile("\n\r?\n([-+])Y +(\\d{1,10}) +([-+])X +(\\d{1,10})\\s*?\n");
    private static final int LONGEST_HEADER = 1 << 16;

    private final ByteSlice file;
    private final Matcher size;

    Radiance(ByteSlice file) {
        String text = file.latin1(0, Math.min(file.length(), LONGEST_HEADER));
        this.file = file;
        this.size = SIZE.matcher(text);
        if (!size.find()) {
            throw new MalformedFileException("its header is truncated or damaged, or its rows run along Y");
        }
        if (text.substring(0, size.start()).contains("FORMAT=32-bit_rle_xyze")) {
            throw new MalformedFileException("it holds XYZ and not RGB; convert it with ra_xyze -r");
        }
    }

    @Override
    public ImageHeader header() {
        long width = Long.parseLong(size.group(4));
        long height = Long.parseLong(size.group(2));
        Orientation turn =
                new Orientation(false, size.group(3).equals("-"), size.group(1).equals("+"));
        return new ImageHeader(width, height, turn, null, null, ToneCurve.SRGB);
    }

    /** OpenCV understands only the plainest header, and decodes a truncated file without complaint. */
    @Override
    public Mat decode(MatScope mats) {
        ImageHeader header = header();
        ByteSlice pixels = file.from(size.end());
        checkComplete(pixels, header.width(), header.height());

        String text = "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y " + header.height() + " +X " + header.width() + "\n";
        return OpenCvCodec.decode(mats, new ByteSink().latin1(text).put(pixels).toByteArray());
    }

    private static void checkComplete(ByteSlice pixels, long width, long height) {
        long offset = 0;
        for (long y = 0; y < height; y++) {
            boolean runLengthCoded =
                    width >= 8 && width < 1 << 15 && pixels.u16(offset) == 0x0202 && pixels.u8(offset + 2) < 128;
            if (!runLengthCoded) {
                pixels.slice(offset, 4 * width * (height - y));
                return;
            }
            offset += 4;
            long remaining = 4 * width;
            while (remaining > 0) {
                int code = pixels.u8(offset);
                remaining -= code > 128 ? code - 128 : code;
                offset += code > 128 ? 2 : 1 + code;
            }
            if (remaining < 0 || offset > pixels.length()) {
                throw MalformedFileException.truncated();
            }
        }
    }

    /** The pixels are not scaled by the header's variables on reading, so those stay true. */
    @Override
    public void collect(MetadataCollector into) {
        file.latin1(0, size.start())
                .lines()
                .skip(1)
                .filter(line -> !line.isBlank() && !line.startsWith("FORMAT=") && !line.startsWith("#?"))
                .forEach(line -> {
                    MetadataBlock.Purpose purpose = line.matches("(EXPOSURE|COLORCORR|PRIMARIES|PIXASPECT|GAMMA)=.*")
                            ? MetadataBlock.Purpose.TECHNICAL
                            : line.matches("SOFTWARE=.*|# *(Made with|Written by|Output from|Created by) .*")
                                    ? MetadataBlock.Purpose.INCIDENTAL
                                    : MetadataBlock.Purpose.DESCRIPTIVE;
                    ByteSlice bytes = new ByteSink().latin1(line).toSlice();
                    into.keepUnknown(MetadataBlock.Kind.RADIANCE_LINE, purpose, "Radiance header", bytes);
                });
    }

    /** A file from OpenCV with the input's header lines. */
    static byte[] withMetadata(byte[] plain, OutputMetadata metadata) {
        StringBuilder lines = new StringBuilder();
        for (byte[] line : metadata.take(MetadataBlock.Kind.RADIANCE_LINE)) {
            lines.append(new String(line, StandardCharsets.ISO_8859_1)).append('\n');
        }
        return Netpbm.withLines(plain, lines.toString());
    }
}
