package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * Runs several of OpenCV's operations on a few rows at a time. The rows stay in the cache from one to the next, and no
 * step needs fresh memory for a whole picture, which costs more than most steps do.
 */
public final class Strips {
    private static final int PIXELS = 1 << 16;

    /** A grey float picture, and what each of its strips gave, from the top. */
    public record Mapped<T>(Image picture, List<T> findings) {}

    /** The work on one strip, which starts at the picture's row {@code top}. */
    public interface StripStep<T> {
        T apply(MatScope mats, Mat strip, int top);
    }

    private Strips() {}

    /** Between BGR and RGB, in place. */
    public static void swapRedAndBlue(Mat mat) {
        int most = Math.max(1, PIXELS / mat.cols());
        for (int top = 0; top < mat.rows(); top += most) {
            try (MatScope mats = new MatScope()) {
                Mat strip = mats.own(mat.rowRange(top, Math.min(mat.rows(), top + most)));
                mats.swapRedAndBlue(strip).copyTo(strip);
            }
        }
    }

    /** What {@code look} finds in each strip of a grey picture. It runs on all cores, and sees floats. */
    public static <T> List<T> survey(Image picture, BiFunction<MatScope, Mat, T> look) {
        return run(picture, null, (mats, strip, top) -> look.apply(mats, strip));
    }

    /** Like {@link #survey}, and keeps the strips as {@code change} has altered them in place. */
    public static <T> Mapped<T> map(Image picture, BiFunction<MatScope, Mat, T> change) {
        return mapInto(
                Pixels.blank(picture.width(), picture.height(), 1, SampleType.FLOAT),
                picture,
                (mats, strip, top) -> change.apply(mats, strip));
    }

    /** Like {@link #map}, into a grey float picture of the same size. */
    public static <T> Mapped<T> mapInto(Image result, Image picture, StripStep<T> change) {
        return new Mapped<>(result, run(picture, result, change));
    }

    private static <T> List<T> run(Image picture, @Nullable Image result, StripStep<T> step) {
        long pixels = (long) picture.width() * picture.height();
        int parts = (int) Math.min(Runtime.getRuntime().availableProcessors(), 1 + pixels / PIXELS);
        long height = picture.height();
        List<T> findings = new ArrayList<>();
        IntStream.range(0, parts)
                .parallel()
                .mapToObj(part ->
                        run(picture, (int) (height * part / parts), (int) (height * (part + 1) / parts), result, step))
                .toList()
                .forEach(findings::addAll);
        return findings;
    }

    private static <T> List<T> run(Image picture, int from, int to, @Nullable Image result, StripStep<T> step) {
        int width = picture.width();
        int most = Math.max(1, Math.min(to - from, PIXELS / width));
        // One array for all strips, where MatScope.rowsOf would leave a picture's worth of garbage.
        Image stored = Pixels.blank(width, most, 1, picture.type());
        float[] changed = new float[result == null ? 0 : most * width];
        List<T> findings = new ArrayList<>();
        for (int top = from; top < to; top += most) {
            int rows = Math.min(most, to - top);
            try (MatScope mats = new MatScope()) {
                System.arraycopy(Pixels.array(picture), top * width, Pixels.array(stored), 0, rows * width);
                Mat strip = mats.own(mats.of(stored).rowRange(0, rows));
                strip = strip.depth() == CvType.CV_32F ? strip : mats.floats(strip, 1, 0);
                findings.add(step.apply(mats, strip, top));
                if (result != null) {
                    strip.get(0, 0, changed);
                    System.arraycopy(changed, 0, Pixels.array(result), top * width, rows * width);
                }
            }
        }
        return findings;
    }
}
