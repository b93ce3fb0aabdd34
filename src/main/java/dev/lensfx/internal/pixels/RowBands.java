package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.opencv.core.Mat;
import org.opencv.core.Range;

/** Makes a picture a band of rows at a time on all cores, so that no step needs memory for a whole picture. */
public final class RowBands {
    private static final int BAND_PIXELS = 1 << 18;

    /** Computes the rows of the result that the range names. */
    public interface BandFunction {
        Mat rows(MatScope mats, Range range);
    }

    private RowBands() {}

    /** A picture of the size of {@code like}, without metadata. */
    static Image map(Image like, int channels, SampleType type, BandFunction function) {
        return fill(Pixels.blank(like.width(), like.height(), channels, type), like, function);
    }

    /** Fills and returns a blank picture that is as high as {@code source}, whose width sets the size of a band. */
    public static Image fill(Image result, Image source, BandFunction function) {
        forEach(
                source.height(),
                Math.max(1, BAND_PIXELS / source.width()),
                (mats, range) -> MatScope.copyRows(function.rows(mats, range), result, range.start));
        return result;
    }

    static void forEach(int height, int rows, BiConsumer<MatScope, Range> work) {
        IntStream.range(0, (height + rows - 1) / rows).parallel().forEach(band -> {
            try (MatScope mats = new MatScope()) {
                work.accept(mats, new Range(band * rows, Math.min(height, (band + 1) * rows)));
            }
        });
    }
}
