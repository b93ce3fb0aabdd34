package dev.lensfx.internal.depth.repair;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Pixels;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Enlarges a map whose edges are hard steps. Slopes are interpolated bilinearly. Interpolating across a step would
 * create a surface that does not exist. There the original soft map is interpolated instead, and thresholded halfway
 * between the two sides. That gives a smooth outline in place of a staircase of cells.
 */
final class StepUpsampler {
    private final float[] hard;
    private final float[] soft;
    private final float[] alpha;
    private final int columns;
    private final int rows;
    private final int width;
    private final int height;

    /** For each column of cells, the first pixel at or past its centre. The last entry is the row's width. */
    private final int[] starts;

    /** For each pixel of a row, its position from the previous cell's centre (0) to the next one's (1). */
    private final float[] fractions;

    /** {@code alpha} is NaN in the cells that are on no edge. */
    StepUpsampler(Image hard, Image soft, float[] alpha, int width, int height) {
        this.hard = (float[]) Pixels.array(hard);
        this.soft = (float[]) Pixels.array(soft);
        this.alpha = alpha;
        this.columns = hard.width();
        this.rows = hard.height();
        this.width = width;
        this.height = height;
        this.starts = new int[columns + 1];
        this.fractions = new float[width];
        Arrays.fill(starts, width);
        for (int x = width - 1; x >= 0; x--) {
            double place = BilinearUpsampler.placeOf(x, width, columns);
            fractions[x] = (float) (place % 1);
            starts[(int) place] = x;
        }
    }

    

    Image upsample() {
        Image result = Pixels.blank(width, height, 1, SampleType.FLOAT);
        float[] pixels = (float[]) Pixels.array(result);
        IntStream.range(0, height).parallel().forEach(y -> fillRow(y, pixels));
        return result;
    }

    private void fillRow(int y, float[] pixels) {
        double place = BilinearUpsampler.placeOf(y, height, rows);
        float down = (float) (place % 1);
        int below = place < rows - 1 ? columns : 0;
        int row = y * width;
        int cellRow = (int) place;
        for (int column = 0, at = cellRow * columns; column < columns; column++, at++) {
            int next = column + 1 < columns ? at + 1 : at;
            boolean anyNear =
                    alpha[at] > 0.5f || alpha[next] > 0.5f || alpha[at + below] > 0.5f || alpha[next + below] > 0.5f;
            boolean anyFar = alpha[at] <= 0.5f
                    || alpha[next] <= 0.5f
                    || alpha[at + below] <= 0.5f
                    || alpha[next + below] <= 0.5f;
            float[] from = anyNear && anyFar ? soft : hard;
            float left = from[at] + down * (from[at + below] - from[at]);
            float rise = from[next] + down * (from[next + below] - from[next]) - left;
            for (int x = starts[column], end = starts[column + 1]; x < end; x++) {
                pixels[row + x] = left + fractions[x] * rise;
            }
            if (anyNear && anyFar) {
                float near = Math.max(Math.max(hard[at], hard[next]), Math.max(hard[at + below], hard[next + below]));
                float far = Math.min(Math.min(hard[at], hard[next]), Math.min(hard[at + below], hard[next + below]));
                for (int pixel = row + starts[column]; pixel < row + starts[column + 1]; pixel++) {
                    pixels[pixel] = 2 * pixels[pixel] > near + far ? near : far;
                }
            }
        }
    }
}
