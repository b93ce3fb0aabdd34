package dev.lensfx.internal.effects.lens;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Cells of one weight down a column of an aperture, in rows from its centre, and the lighter cells at their ends. */
record TapRun(int top, int bottom, double weight, double above, double below) {
    /** Shorter ones have no middle that the rows of a tile could share. */
    static final int SHORTEST = PyramidLevel.TILE_HEIGHT - 1;

    private static final double SAME_WEIGHT = 1e-6;

    /** Moves every run that is at least so long, with its two neighbours, out of a column. */
    static List<TapRun> takeFrom(double[] column, int shortest) {
        List<TapRun> bars = new ArrayList<>();
        int reach = column.length / 2;
        int top = 0;
        while (top < column.length) {
            double weight = column[top];
            int end = top + 1;
            while (end < column.length && isSame(column[end], weight)) {
                end++;
            }
            if (weight > 0 && end - top >= shortest) {
                bars.add(new TapRun(
                        top - reach,
                        end - 1 - reach,
                        weight,
                        take(column, top - 1, weight),
                        take(column, end, weight)));
                Arrays.fill(column, top, end, 0);
            }
            top = end;
        }
        return bars;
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
