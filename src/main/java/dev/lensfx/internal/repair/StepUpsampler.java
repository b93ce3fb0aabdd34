package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.SampleAxis;
import dev.lensfx.internal.pixels.ScalarField;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.imgproc.Imgproc;

/**
 * Enlarges the edges of a map that has them as hard steps. Interpolating across a step would create a surface that
 * does not exist. There the coverage is interpolated instead, and thresholded at a half. That gives a smooth outline
 * in place of a staircase of cells.
 */
final class StepUpsampler implements ScalarField.Outlines {
    private final float[] hard;
    private final float[] alpha;
    private final int columns;
    private final int rows;
    private final int height;
    /** Not 0 where a step runs between a cell and the three to its right and below. */
    private final byte[] steps;

    private StepUpsampler(Image hard, Image alpha, int height) {
        this.hard = (float[]) Pixels.array(hard);
        this.alpha = (float[]) Pixels.array(alpha);
        this.columns = hard.width();
        this.rows = hard.height();
        this.height = height;
        try (MatScope mats = new MatScope()) {
            Mat coverage = mats.of(alpha);
            Mat block = mats.own(Mat.ones(2, 2, CvType.CV_8U));
            Mat anyNear = mats.where(coverage, Core.CMP_GT, 0.5);
            Mat anyFar = mats.where(coverage, Core.CMP_LE, 0.5);
            Imgproc.dilate(anyNear, anyNear, block, new Point(0, 0));
            Imgproc.dilate(anyFar, anyFar, block, new Point(0, 0));
            this.steps = MatScope.toBytes(mats.and(anyNear, anyFar));
        }
    }

    /** {@code alpha} is NaN in the cells that are on no edge. */
    static ScalarField enlarged(Image hard, Image alpha, int width, int height) {
        return width == hard.width() && height == hard.height()
                ? ScalarField.of(hard)
                : new ScalarField(hard, width, height, new StepUpsampler(hard, alpha, height));
    }

    @Override
    public ScalarField.RowPainter along(float[] cells, SampleAxis across) {
        return (y, samples, first) -> {
            double place = SampleAxis.placeOf(y, height, rows);
            int start = ((int) place) * columns + across.firstCell;
            for (int cell = 0; cell < across.ends.length; cell++) {
                if (steps[start + cell] != 0) {
                    paint(cells, across, cell, place, samples, first);
                }
            }
        };
    }

    private void paint(float[] cells, SampleAxis across, int cell, double place, float[] samples, int first) {
        int at = ((int) place) * columns + across.firstCell + cell;
        int next = across.firstCell + cell + 1 < columns ? at + 1 : at;
        int below = place < rows - 1 ? columns : 0;
        int near = at;
        int far = at;
        for (int corner : new int[] {next, at + below, next + below}) {
            near = hard[corner] > hard[near] ? corner : near;
            far = hard[corner] < hard[far] ? corner : far;
        }
        float middle = (hard[near] + hard[far]) / 2;
        float down = (float) (place - (int) place);
        float left = (1 - down) * nearShare(at, middle) + down * nearShare(at + below, middle);
        float rise = (1 - down) * nearShare(next, middle) + down * nearShare(next + below, middle) - left;
        for (int sample = cell == 0 ? 0 : across.ends[cell - 1]; sample < across.ends[cell]; sample++) {
            samples[first + sample] = cells[left + across.fractions[sample] * rise > 0.5f ? near : far];
        }
    }

    /** A cell's coverage, unless it belongs to another edge and so puts the cell on the wrong side of this one. */
    private float nearShare(int at, float middle) {
        boolean isNear = hard[at] > middle;
        return isNear ? (alpha[at] > 0.5f ? alpha[at] : 1) : (alpha[at] <= 0.5f ? alpha[at] : 0);
    }
}
