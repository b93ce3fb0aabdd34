package dev.lensfx.depth;

import dev.lensfx.opencv.Mats;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** A range of disparity, so {@code far <= near}. */
record Span(double far, double near) {
    private static final int SAMPLES_A_SIDE = 160;
    /** The share of pixels at each end that may be strays. */
    private static final double STRAYS = 0.001;
    /** A value this far beyond the bulk, in widths of the bulk, is no stray but the end of a slope. */
    private static final double SLACK = 0.1;

    static Span between(double a, double b) {
        return new Span(Math.min(a, b), Math.max(a, b));
    }

    /** The range of a map, less a few stray pixels. */
    static Span measure(Mat disparity) {
        try (Mats mats = new Mats()) {
            Size size =
                    new Size(Math.min(disparity.cols(), SAMPLES_A_SIDE), Math.min(disparity.rows(), SAMPLES_A_SIDE));
            Mat sorted =
                    mats.own(mats.resize(disparity, size, Imgproc.INTER_NEAREST).reshape(1, 1));
            Core.sort(sorted, sorted, Core.SORT_EVERY_ROW | Core.SORT_ASCENDING);
            int skipped = (int) (STRAYS * sorted.cols());
            double far = sorted.get(0, skipped)[0];
            double near = sorted.get(0, sorted.cols() - 1 - skipped)[0];
            double slack = SLACK * (near - far);
            Core.MinMaxLocResult ends = Core.minMaxLoc(disparity, mats.within(disparity, far - slack, near + slack));
            return new Span(ends.minVal, ends.maxVal);
        }
    }

    Span including(Span other) {
        return new Span(Math.min(far, other.far), Math.max(near, other.near));
    }

    double width() {
        return near - far;
    }

    double middle() {
        return (near + far) / 2;
    }
}
