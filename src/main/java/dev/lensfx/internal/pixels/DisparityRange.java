package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import java.util.Arrays;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/** A range of disparity, so {@code far <= near}. */
public record DisparityRange(double far, double near) {
    private static final int SAMPLES_A_SIDE = 160;
    /** The share of pixels at each end that may be outliers. The range of the rest is called the bulk. */
    private static final double OUTLIERS = 0.001;
    /** A value within this share of the bulk's width beyond it is kept. It is the end of a slope, and no outlier. */
    private static final double SLACK = 0.1;

    public static DisparityRange between(double a, double b) {
        return new DisparityRange(Math.min(a, b), Math.max(a, b));
    }

    /** The range of a map without its outliers. */
    public static DisparityRange measure(Image disparity) {
        DisparityRange bulk = bulk(disparity);
        double lowest = bulk.far - SLACK * bulk.width();
        double highest = bulk.near + SLACK * bulk.width();
        List<MinMax> strips = Strips.survey(disparity, (mats, strip) -> {
            MinMax all = MinMax.of(strip);
            boolean noOutliers = all.min() >= lowest && all.max() <= highest;
            return noOutliers ? all : MinMax.of(strip, mats.within(strip, lowest, highest));
        });
        MinMax ends = MinMax.ofAll(strips).orZero();
        return new DisparityRange(ends.min(), ends.max());
    }

    private static DisparityRange bulk(Image disparity) {
        int[] columns = new int[Math.min(disparity.width(), SAMPLES_A_SIDE)];
        Arrays.setAll(columns, column -> ScalarField.place(column, columns.length, disparity.width()));
        int rows = Math.min(disparity.height(), SAMPLES_A_SIDE);
        float[] all = (float[]) Pixels.array(disparity);
        float[] samples = new float[rows * columns.length];
        int count = 0;
        for (int row = 0; row < rows; row++) {
            int start = ScalarField.place(row, rows, disparity.height()) * disparity.width();
            for (int column : columns) {
                samples[count++] = all[start + column];
            }
        }
        return bulkOf(samples, OUTLIERS);
    }

    /** The range of the values after this share of them is trimmed from each end. */
    public static DisparityRange bulkOf(float[] values, double outliers) {
        try (MatScope mats = new MatScope()) {
            Mat sorted = mats.of(Image.of(values.length, 1, 1, values));
            Core.sort(sorted, sorted, Core.SORT_EVERY_ROW | Core.SORT_ASCENDING);
            int skipped = (int) (outliers * values.length);
            return new DisparityRange(sorted.get(0, skipped)[0], sorted.get(0, values.length - 1 - skipped)[0]);
        }
    }

    public DisparityRange including(DisparityRange other) {
        return new DisparityRange(Math.min(far, other.far), Math.max(near, other.near));
    }

    public double width() {
        return near - far;
    }

    public double middle() {
        return (near + far) / 2;
    }

    /** At this share of the way to another range. Equal ends stay exactly as they are. */
    public DisparityRange towards(DisparityRange other, double share) {
        return share >= 1
                ? other
                : new DisparityRange(far + share * (other.far - far), near + share * (other.near - near));
    }
}
