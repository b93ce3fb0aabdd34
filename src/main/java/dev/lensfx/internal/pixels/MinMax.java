package dev.lensfx.internal.pixels;

import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/** The least and the greatest of some values. For an empty set, {@code min} is above {@code max}. */
public record MinMax(double min, double max) {
    private static final MinMax OF_NOTHING = new MinMax(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

    public static MinMax of(Mat values) {
        Core.MinMaxLocResult ends = Core.minMaxLoc(values);
        return new MinMax(ends.minVal, ends.maxVal);
    }

    public static MinMax of(Mat values, Mat mask) {
        if (Core.countNonZero(mask) == 0) {
            return OF_NOTHING;
        }
        Core.MinMaxLocResult ends = Core.minMaxLoc(values, mask);
        return new MinMax(ends.minVal, ends.maxVal);
    }

    public static MinMax ofAll(List<MinMax> parts) {
        MinMax all = OF_NOTHING;
        for (MinMax part : parts) {
            all = all.and(part);
        }
        return all;
    }

    MinMax and(MinMax other) {
        return new MinMax(Math.min(min, other.min), Math.max(max, other.max));
    }

    public MinMax orZero() {
        return min > max ? new MinMax(0, 0) : this;
    }
}
