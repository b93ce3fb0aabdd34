package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.Pixels;
import java.util.stream.IntStream;

/**
 * Enlarges a map whose edges are hard steps. Slopes are interpolated bilinearly. Interpolating across a step would
 * create a surface that does not exist. There the coverage is interpolated instead, and thresholded at a half.
 * That gives a smooth outline in place of a staircase of cells.
 */
final class StepUpsampler {
    private final Image hardMap;
    private final Image result;
    private final float[] hard;

    private final float[] alpha;
    private final int columns;
    private final int rows;
    private final int width;
    private final int height;

    /** The {@link BilinearUpsampler#firstPixels} of a row. */
    private final int[] starts;

    /** The {@link BilinearUpsampler#fractions} of a row. */
    private final float[] fractions;

    /** The same of a column. */
    private final float[] fractionsDown;

    /** {@code alpha} is NaN in the cells that are on no edge. {@code result} is blank, and of the new size. */
    StepUpsampler(Image hard, float[] alpha, Image result) {
        this.hardMap = hard;
        this.result = result;
        this.hard = (float[]) Pixels.array(hard);

        this.alpha = alpha;
        this.columns = hard.width();
        this.rows = hard.height();
        this.width = result.width();
        this.height = result.height();
        this.starts = BilinearUpsampler.firstPixels(width, columns);
        this.fractions = BilinearUpsampler.fractions(width, columns);
        this.fractionsDown = BilinearUpsampler.fractions(height, rows);
    }

    Image upsample() {
        BilinearUpsampler.fill(result, hardMap);
        int[] tops = BilinearUpsampler.firstPixels(height, rows);
        IntStream.range(0, rows).parallel().forEach(row -> sharpenRow(row, tops[row], tops[row + 1]));
        return result;
    }

    /** Finds the steps between one row of cells and the next, which span the pixels from top to just before bottom. */
    private void sharpenRow(int row, int top, int bottom) {
        int below = row < rows - 1 ? columns : 0;
        for (int column = 0, at = row * columns; column < columns; column++, at++) {
            int next = column + 1 < columns ? at + 1 : at;
            if ((alpha[at] > 0.5f || alpha[next] > 0.5f || alpha[at + below] > 0.5f || alpha[next + below] > 0.5f)
                    && (alpha[at] <= 0.5f
                            || alpha[next] <= 0.5f
                            || alpha[at + below] <= 0.5f
                            || alpha[next + below] <= 0.5f)) {
                sharpenCell(at, next, below, top, bottom);
            }
        }
    }

    /** A cell's coverage, unless it belongs to another edge and so puts the cell on the wrong side of this one. */
    private float nearShare(int at, float middle) {
        boolean isNear = hard[at] > middle;
        return isNear ? (alpha[at] > 0.5f ? alpha[at] : 1) : (alpha[at] <= 0.5f ? alpha[at] : 0);
    }

    private void sharpenCell(int at, int next, int below, int top, int bottom) {
        float[] pixels = (float[]) Pixels.array(result);
        float near = Math.max(Math.max(hard[at], hard[next]), Math.max(hard[at + below], hard[next + below]));
        float far = Math.min(Math.min(hard[at], hard[next]), Math.min(hard[at + below], hard[next + below]));
        float middle = (near + far) / 2;
        float topLeft = nearShare(at, middle);
        float topRight = nearShare(next, middle);
        float bottomLeft = nearShare(at + below, middle);
        float bottomRight = nearShare(next + below, middle);
        for (int y = top; y < bottom; y++) {
            float down = fractionsDown[y];
            float left = topLeft + down * (bottomLeft - topLeft);
            float rise = topRight + down * (bottomRight - topRight) - left;
            for (int x = starts[at % columns], end = starts[at % columns + 1]; x < end; x++) {
                pixels[y * width + x] = left + fractions[x] * rise > 0.5f ? near : far;
            }
        }
    }
}
