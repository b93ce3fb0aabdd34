package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.stream.IntStream;
import org.opencv.core.Mat;
import org.opencv.core.Range;

/** Makes a picture a band of rows at a time on all cores, so that no step needs memory for a whole picture. */
final class RowBands {
    private static final int BAND_PIXELS = 1 << 18;

    /** Computes the rows of the result that the range names. */
    interface BandFunction {
        Mat rows(MatScope mats, Range range);
    }

    private RowBands() {}

    /** A picture of the size of {@code like}, without metadata. */
    static Image map(Image like, int channels, SampleType type, BandFunction function) {
        Image result = Pixels.blank(like.width(), like.height(), channels, type);
        int rows = Math.max(1, BAND_PIXELS / like.width());
        IntStream.range(0, (like.height() + rows - 1) / rows).parallel().forEach(band -> {
            try (MatScope mats = new MatScope()) {
                Range range = new Range(band * rows, Math.min(like.height(), (band + 1) * rows));
                MatScope.copyRows(function.rows(mats, range), result, range.start);
            }
        });
        return result;
    }
}
