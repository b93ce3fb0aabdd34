package dev.lensfx.internal.lens;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A run of cells of one weight down a column of an aperture.
 *
 * @param top its first row, counted from the aperture's centre
 * @param bottom its last row
 * @param weight the weight of each cell
 * @param above the weight of the partly covered cell above it, or 0
 * @param below the same for the cell below it
 */
record TapRun(int top, int bottom, double weight, double above, double below) {
    /**
     * The least length of a long run. The kernels share a long run's middle among the rows of a tile, which a shorter
     * one does not allow.
     */
    static final int SHORTEST = LensTiles.TILE_HEIGHT - 1;

    private static final double SAME_WEIGHT = 1e-6;

    /** Moves every run that is at least so long, with its two neighbours, out of a column. */
    static List<TapRun> takeFrom(double[] column, int shortest) {
        List<TapRun> runs = new ArrayList<>();
        int reach = column.length / 2;
        int top = 0;
        while (top < column.length) {
            double weight = column[top];
            int end = top + 1;
            while (end < column.length && isSame(column[end], weight)) {
                end++;
            }
            if (weight > 0 && end - top >= shortest) {
                runs.add(new TapRun(
                        top - reach,
                        end - 1 - reach,
                        weight,
                        take(column, top - 1, weight),
                        take(column, end, weight)));
                Arrays.fill(column, top, end, 0);
            }
            top = end;
        }
        return runs;
    }

    static boolean isSame(double weight, double other) {
        return Math.abs(weight - other) <= SAME_WEIGHT * other + 1e-12;
    }

    /** Moves a cell out of a column, unless it is heavier than {@code most}. */
    static double take(double[] column, int row, double most) {
        if (row < 0 || row >= column.length || column[row] > most) {
            return 0;
        }
        double weight = column[row];
        column[row] = 0;
        return weight;
    }
}
