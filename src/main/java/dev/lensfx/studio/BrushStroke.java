package dev.lensfx.studio;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPaint;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.pixels.ScalarField;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One stroke of the brush: a round tip moved along a polyline.
 *
 * @param radius of the tip, as a fraction of the picture's longer side
 * @param feather the fraction of the radius over which the tip fades out; 0 is a hard edge
 * @param picked the point whose depth is painted; only for {@link BrushMode#DEPTH}
 */
record BrushStroke(
        BrushMode mode,
        double radius,
        double feather,
        @Nullable NormalizedPoint picked,
        List<NormalizedPoint> path) {
    /** The coverage of a pixel that is fully painted. */
    static final int OPAQUE = 255;

    /** What a stroke paints. */
    enum BrushMode {
        /** Black in the focus mask. */
        FOCUS,
        /** White in the focus mask. */
        BLUR,
        /** Removes the paint of the other modes. */
        ERASE,
        /** The depth of the picked point, in the depth map. */
        DEPTH
    }

    /** Receives each pixel that a stroke touches, once. */
    interface CoverageConsumer {
        /** {@code index} counts pixels row by row, and {@code coverage} is from 1 to {@link #OPAQUE}. */
        void accept(int index, int coverage);
    }

    /**
     * Adds to {@link DepthPaint} in place, with a hard edge: a blend of two depths would be a surface that is not
     * there.
     */
    void paintDepth(Image paint, ScalarField disparity) {
        int width = paint.width();
        int height = paint.height();
        float[] depths = (float[]) Pixels.array(paint);
        int at = picked == null ? 0 : clamp(picked.y() * height, height) * width + clamp(picked.x() * width, width);
        float own = depths[at] == DepthPaint.UNPAINTED ? disparity.at(at % width, at / width) : depths[at];
        float depth = mode == BrushMode.ERASE ? DepthPaint.UNPAINTED : own;
        rasterise(width, height, (index, coverage) -> depths[index] = 2 * coverage > OPAQUE ? depth : depths[index]);
    }

    /** A pixel's coverage is that of the nearest segment, so a stroke does not build up where it crosses itself. */
    void rasterise(int width, int height, CoverageConsumer consumer) {
        // The smallest tip still covers the pixel under it.
        double reach = Math.max(1.25, radius * Math.max(width, height));
        Region box = bounds(path, reach, width, height);
        byte[] coverage = new byte[box.width() * box.height()];
        NormalizedPoint from = path.get(0);
        for (NormalizedPoint to : path) {
            Region part = bounds(List.of(from, to), reach, width, height);
            double x0 = from.x() * width - 0.5;
            double y0 = from.y() * height - 0.5;
            double dx = (to.x() - from.x()) * width;
            double dy = (to.y() - from.y()) * height;
            double perSquaredLength = 1 / (dx * dx + dy * dy + 1e-12);
            for (int y = part.y(); y < part.y() + part.height(); y++) {
                for (int x = part.x(); x < part.x() + part.width(); x++) {
                    int at = (y - box.y()) * box.width() + x - box.x();
                    int before = Byte.toUnsignedInt(coverage[at]);
                    if (before < OPAQUE) {
                        double along = unit(((x - x0) * dx + (y - y0) * dy) * perSquaredLength);
                        double offX = x - x0 - along * dx;
                        double offY = y - y0 - along * dy;
                        coverage[at] = (byte) Math.max(before, tip(Math.sqrt(offX * offX + offY * offY), reach));
                    }
                }
            }
            from = to;
        }
        for (int at = 0; at < coverage.length; at++) {
            if (coverage[at] != 0) {
                int index = (box.y() + at / box.width()) * width + box.x() + at % box.width();
                consumer.accept(index, Byte.toUnsignedInt(coverage[at]));
            }
        }
    }

    /** A smoothstep across the feather, which is at least one pixel wide for anti-aliasing. */
    private int tip(double distance, double reach) {
        double t = unit((reach - distance) / Math.max(1, feather * reach));
        return (int) (OPAQUE * t * t * (3 - 2 * t) + 0.5);
    }

    private static Region bounds(List<NormalizedPoint> points, double margin, int width, int height) {
        DoubleSummaryStatistics xs =
                points.stream().mapToDouble(NormalizedPoint::x).summaryStatistics();
        DoubleSummaryStatistics ys =
                points.stream().mapToDouble(NormalizedPoint::y).summaryStatistics();
        int left = clamp(xs.getMin() * width - margin, width);
        int top = clamp(ys.getMin() * height - margin, height);
        return new Region(
                left,
                top,
                clamp(xs.getMax() * width + margin, width) - left + 1,
                clamp(ys.getMax() * height + margin, height) - top + 1);
    }

    private static double unit(double value) {
        return value < 0 ? 0 : value > 1 ? 1 : value;
    }

    private static int clamp(double coordinate, int length) {
        return (int) Math.max(0, Math.min(length - 1, coordinate));
    }
}
