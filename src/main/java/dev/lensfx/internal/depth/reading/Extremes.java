package dev.lensfx.internal.depth.reading;

import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/** The least and the greatest of some values. Of none, {@code min} is above {@code max}. */
public record Extremes(double min, double max) {
    private static final Extremes OF_NOTHING = new Extremes(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

    public static Extremes of(Mat values) {
        Core.MinMaxLocResult ends = Core.minMaxLoc(values);
        return new Extremes(ends.minVal, ends.maxVal);
    }

    public static Extremes of(Mat values, Mat mask) {
        if (Core.countNonZero(mask) == 0) {
            return OF_NOTHING;
        }
        Core.MinMaxLocResult ends = Core.minMaxLoc(values, mask);
        return new Extremes(ends.minVal, ends.maxVal);
    }

    public static Extremes ofAll(List<Extremes> parts) {
        Extremes all = OF_NOTHING;
        for (Extremes part : parts) {
            all = all.and(part);
        }
        return all;
    }

    Extremes and(Extremes other) {
        return new Extremes(Math.min(min, other.min), Math.max(max, other.max));
    }

    public Extremes orZero() {
        return min > max ? new Extremes(0, 0) : this;
    }
}
