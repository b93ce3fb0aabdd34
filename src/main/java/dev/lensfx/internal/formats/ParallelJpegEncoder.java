package dev.lensfx.internal.formats;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.ByteSlice;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.opencv.core.Mat;
import org.opencv.imgcodecs.Imgcodecs;

/**
 * Encodes a JPEG on all cores. With a restart marker after each row of blocks (ITU-T T.81, B.2.1), the rows depend on
 * nothing but the standard tables, so the scans of separately encoded strips join into the file of the whole picture.
 */
final class ParallelJpegEncoder {
    /** A multiple of 8 rows of blocks, after which the markers' numbers repeat. */
    private static final int ROWS = 128;

    private static final byte[] LAST_RESTART = {(byte) 0xff, (byte) 0xd7};
    private static final int MARKER_BYTES = 2;

    private ParallelJpegEncoder() {}

    /** {@code convert} turns some rows of the picture into 8-bit grey or RGB. */
    static byte[] encode(Image picture, BiFunction<MatScope, Mat, Mat> convert, int quality) {
        int height = picture.height();
        List<byte[]> strips = IntStream.range(0, (height + ROWS - 1) / ROWS)
                .parallel()
                .mapToObj(strip -> {
                    try (MatScope mats = new MatScope()) {
                        Mat rows = mats.rowsOf(picture, strip * ROWS, Math.min(height, (strip + 1) * ROWS));
                        return encodeRows(mats, convert.apply(mats, rows), quality);
                    }
                })
                .toList();
        // Every strip has the same segments, but for its height.
        byte[] first = strips.get(0);
        JpegSegments segments = new JpegSegments(new ByteSlice(first));
        int scan = segments.firstScanData();
        segments.setHeight(first, height);
        ByteArrayOutputStream file = new ByteArrayOutputStream(
                strips.stream().mapToInt(strip -> strip.length).sum());
        file.write(first, 0, first.length - MARKER_BYTES);
        for (byte[] strip : strips.subList(1, strips.size())) {
            file.writeBytes(LAST_RESTART);
            file.write(strip, scan, strip.length - scan - MARKER_BYTES);
        }
        file.write(first, first.length - MARKER_BYTES, MARKER_BYTES);
        return file.toByteArray();
    }

    /** Encodes the rows as a complete JPEG file. */
    static byte[] encodeRows(MatScope mats, Mat pixels, int quality) {
        // OpenCV halves the resolution of the colour, which makes a block 16 pixels wide.
        int block = pixels.channels() == 1 ? 8 : 16;
        return OpenCvCodec.encode(
                mats,
                "jpg",
                pixels,
                Imgcodecs.IMWRITE_JPEG_QUALITY,
                quality,
                Imgcodecs.IMWRITE_JPEG_RST_INTERVAL,
                (pixels.cols() + block - 1) / block);
    }
}
