package dev.lensfx.internal.formats;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.system.ByteSlice;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * Decodes a JPEG on all cores, if it has restart markers, as an iPhone's photos and lensfx's own have. The data after
 * such a marker depends on nothing before it (ITU-T T.81, B.2.1), so a strip of rows can be made a file of its own.
 *
 * @param bandRows a band is the fewest rows of pixels that start and end at a restart marker
 * @param starts where each interval's data starts in the file. The last entry is the end of the picture
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record ParallelJpegDecoder(JpegSegments jpeg, byte[] file, int bandRows, int intervalsPerBand, int[] starts) {
    private static final int RESTART_NUMBERS = 8;
    private static final int MARKER_BYTES = 2;

    /** More than noise takes at the highest quality. */
    private static final int MOST_PIXEL_BYTES = 6;

    /** The rows of pixels in a strip, roughly. */
    private static final int ROWS = 384;

    /**
     * Null unless the picture is a large baseline JPEG in colour, with one scan and its restart markers in order.
     */
    static @Nullable ParallelJpegDecoder of(JpegSegments jpeg) {
        List<ByteSlice> frames = jpeg.all(JpegSegments.BASELINE_FRAME);
        List<ByteSlice> restarts = jpeg.all(JpegSegments.RESTART_INTERVAL);
        if (jpeg.header().height() < 2 * ROWS || frames.size() != 1 || restarts.size() != 1) {
            return null;
        }
        ByteSlice frame = frames.get(0);
        int interval = restarts.get(0).u16(0);
        if (interval == 0 || frame.u8(5) != 3 || jpeg.firstScanComponents() != 3) {
            return null;
        }
        // An interval counts minimum coded units (MCUs), whose size follows from the components' sampling factors.
        int unitWidth = 8;
        int unitHeight = 8;
        for (int component = 0; component < 3; component++) {
            int factors = frame.u8(7 + 3L * component);
            unitWidth = Math.max(unitWidth, 8 * (factors >> 4));
            unitHeight = Math.max(unitHeight, 8 * (factors & 15));
        }
        int unitsAcross = ceilDiv(jpeg.header().width(), unitWidth);
        int shared = BigInteger.valueOf(interval)
                .gcd(BigInteger.valueOf(unitsAcross))
                .intValue();
        int bandRows = interval / shared * unitHeight;
        if (bandRows > ROWS / 8) {
            return null;
        }
        long units = (long) unitsAcross * ceilDiv(jpeg.header().height(), unitHeight);
        // Finding the picture's end would take a pass of its own. The limit leaves out a long video that follows it.
        long longest = jpeg.firstScanData() + MOST_PIXEL_BYTES * units * unitWidth * unitHeight;
        byte[] file =
                jpeg.file().slice(0, Math.min(jpeg.file().length(), longest)).toArray();
        int[] starts = intervalStarts(file, jpeg.firstScanData(), ceilDiv(units, interval));
        return starts == null ? null : new ParallelJpegDecoder(jpeg, file, bandRows, unitsAcross / shared, starts);
    }

    private static int ceilDiv(long count, int divisor) {
        return (int) ((count + divisor - 1) / divisor);
    }

    /** Null if the scan holds any marker but the expected ones. What follows the picture is not looked at. */
    private static int @Nullable [] intervalStarts(byte[] file, int scan, int intervals) {
        if (intervals > file.length / MARKER_BYTES) {
            return null;
        }
        int[] starts = new int[intervals + 1];
        starts[0] = scan;
        int found = 0;
        for (int at = scan; at + 1 < file.length && found < intervals; at++) {
            // A data byte of 0xff is followed by 0, and a marker may be preceded by more bytes of 0xff.
            if (file[at] == -1 && file[at + 1] != 0 && file[at + 1] != -1) {
                if (file[at + 1] != markerAfter(found, intervals)) {
                    return null;
                }
                starts[++found] = at + MARKER_BYTES;
            }
        }
        return found == intervals ? starts : null;
    }

    /** The markers are numbered from the start of a scan. */
    private static byte markerAfter(int interval, int intervals) {
        return (byte)
                (interval + 1 < intervals
                        ? JpegSegments.FIRST_RESTART + interval % RESTART_NUMBERS
                        : JpegSegments.END_OF_IMAGE);
    }

    /** The same pixels as {@link OpenCvCodec#decode} gives. */
    Mat decode(MatScope mats) {
        Mat pixels = mats.own(
                new Mat((int) jpeg.header().height(), (int) jpeg.header().width(), CvType.CV_8UC3));
        forEachStrip((strip, top) -> {
            try (MatScope own = new MatScope()) {
                strip.copyTo(own.own(pixels.rowRange(top, top + strip.rows())));
            }
        });
        return pixels;
    }

    /** Like {@link #decode}, without a matrix of the whole picture. {@code blank} gives an 8-bit RGB one to fill. */
    Image decodeInto(Supplier<Image> blank) {
        forEachStrip((strip, top) -> MatScope.copyRows(strip, blank.get(), top));
        return blank.get();
    }

    private void forEachStrip(ObjIntConsumer<Mat> take) {
        int height = (int) jpeg.header().height();
        int rows = ROWS / bandRows * bandRows;
        IntStream.range(0, ceilDiv(height, rows)).parallel().forEach(strip -> {
            int top = strip * rows;
            int bottom = Math.min(height, top + rows);
            // Colour is interpolated between rows, so one more band is decoded on each side.
            int from = Math.max(0, top - bandRows);
            try (MatScope own = new MatScope()) {
                Mat decoded = OpenCvCodec.decode(own, fileOf(from, Math.min(height, bottom + bandRows)));
                take.accept(own.own(decoded.rowRange(top - from, bottom - from)), top);
            }
        });
    }

    /** A JPEG file of the rows from {@code top} to just before {@code bottom}. */
    private byte[] fileOf(int top, int bottom) {
        int first = top / bandRows * intervalsPerBand;
        int end = Math.min(starts.length - 1, ceilDiv(bottom, bandRows) * intervalsPerBand);
        byte[] strip = Arrays.copyOf(file, starts[0] + starts[end] - starts[first]);
        System.arraycopy(file, starts[first], strip, starts[0], starts[end] - starts[first]);
        jpeg.setHeight(strip, bottom - top);
        for (int interval = first; interval < end; interval++) {
            strip[starts[0] + starts[interval + 1] - starts[first] - 1] = markerAfter(interval - first, end - first);
        }
        return strip;
    }
}
