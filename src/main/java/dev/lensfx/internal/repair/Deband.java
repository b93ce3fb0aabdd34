package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.MatScope;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Debanding: smooths the steps that 8-bit quantisation leaves in a slope. Box filters of growing size are applied only
 * where the map is nearly flat, so real edges stay.
 */
public final class Deband {
    /** A window whose values span more levels than this holds an edge, or a slope too steep to show steps. */
    private static final int MOST_LEVELS = 4;

    private static final int[] WINDOWS = {3, 9, 25};

    private Deband() {}

    /** The 8-bit map as floats in the same units. No value moves by more than its rounding could have. */
    public static Image smoothed(Image levels) {
        try (MatScope mats = new MatScope()) {
            return MatScope.toImage(smoothed(mats, mats.of(levels)));
        }
    }

    private static Mat smoothed(MatScope mats, Mat levels) {
        Mat original = mats.floats(levels, 1, 0);
        Mat result = mats.own(original.clone());
        Mat span = mats.empty();
        Mat mean = mats.empty();
        for (int window : WINDOWS) {
            Size size = new Size(window, window);
            Mat box = mats.own(Imgproc.getStructuringElement(Imgproc.MORPH_RECT, size));
            Imgproc.morphologyEx(levels, span, Imgproc.MORPH_GRADIENT, box);
            Imgproc.blur(result, mean, size);
            Mat gentle = mats.within(span, 1, MOST_LEVELS);
            mean.copyTo(result, gentle);
        }
        Core.max(result, mats.floats(original, 1, -0.499), result);
        Core.min(result, mats.floats(original, 1, 0.499), result);
        return result;
    }
}
