package dev.lensfx.internal.effects;

import static dev.lensfx.internal.device.ConstantTable.bits;

import dev.lensfx.internal.device.ConstantTable;
import java.nio.Buffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A weighted mean of nearby pixels, cut into the long runs and triples that kernels/common/hexagon.cl reads.
 *
 * @param rows that a work-item computes; no long run is shorter
 */
record Stencil(List<Tap> taps, int rows) implements ConstantTable {

    /** The weights need not add up to 1. */
    record Tap(int dx, int dy, double weight) {
        /** Whether this lies so many rows below the first tap of a long run, with its weight. */
        boolean continues(Tap first, int rows) {
            return dx == first.dx && dy == first.dy + rows && Math.abs(weight - first.weight) < 1e-9 * weight;
        }
    }

    /** Three by three pixels, with this weight on either side of the middle along each axis. */
    static Stencil softening(double side, int rows) {
        double[] weights = {side, 1 - 2 * side, side};
        List<Tap> taps = new ArrayList<>();
        for (int cell = 0; cell < 9; cell++) {
            taps.add(new Tap(cell % 3 - 1, cell / 3 - 1, weights[cell % 3] * weights[cell / 3]));
        }
        return new Stencil(taps, rows);
    }

    /** Left, top, right and bottom of what is read, with the two rows past a tap that a run or a triple may read. */
    int[] box() {
        int[] box = new int[4];
        for (Tap tap : taps) {
            box[0] = Math.min(box[0], tap.dx());
            box[1] = Math.min(box[1], tap.dy() - 2);
            box[2] = Math.max(box[2], tap.dx());
            box[3] = Math.max(box[3], tap.dy() + 2);
        }
        return box;
    }

    /** The table holds the bounding box, the counts of long runs and of triples, then the long runs and the triples. */
    @Override
    public Buffer values() {
        List<Tap> columns = new ArrayList<>();
        double total = 0;
        for (Tap tap : taps) {
            total += tap.weight();
        }
        for (Tap tap : taps) {
            if (tap.weight() > 0) {
                columns.add(new Tap(tap.dx(), tap.dy(), tap.weight() / total));
            }
        }
        columns.sort(Comparator.comparingInt(Tap::dx).thenComparingInt(Tap::dy));
        IntBuffer table = IntBuffer.allocate(6 + 5 * columns.size()).put(box()).position(6);
        List<Tap> rest = putLongRun(columns, table);
        int longRunsEnd = table.position();
        putTriples(rest, table);
        return table.put(4, (longRunsEnd - 6) / 8)
                .put(5, (table.position() - longRunsEnd) / 5)
                .rewind();
    }

    /**
     * Returns the taps that are in no long run. A line is upright if the column right of the pixel has such a run: the
     * weights there change with the least slant. Its three columns are then multiples of each other.
     */
    private List<Tap> putLongRun(List<Tap> taps, IntBuffer table) {
        int start = 0;
        while (start < taps.size()) {
            Tap first = taps.get(start);
            int end = start + 1;
            while (end < taps.size() && taps.get(end).continues(first, end - start)) {
                end++;
            }
            if (first.dx() == 1 && end - start >= rows) {
                int top = first.dy();
                int bottom = taps.get(end - 1).dy();
                List<Tap> rest = new ArrayList<>(taps);
                double weight = take(rest, 0, top);
                table.put(top).put(bottom).put(bits(first.weight() / weight)).put(bits(weight));
                for (int dy : new int[] {top - 1, top - 2, bottom + 1, bottom + 2}) {
                    table.put(bits(take(rest, 0, dy)));
                }
                rest.removeIf(tap -> tap.dy() >= top - 2 && tap.dy() <= bottom + 2);
                return rest;
            }
            start = end;
        }
        return taps;
    }

    /** Removes the taps at a place, and returns their weight. */
    private static double take(List<Tap> taps, int dx, int dy) {
        double weight = 0;
        for (int index = taps.size() - 1; index >= 0; index--) {
            if (taps.get(index).dx() == dx && taps.get(index).dy() == dy) {
                weight += taps.remove(index).weight();
            }
        }
        return weight;
    }

    private static void putTriples(List<Tap> taps, IntBuffer table) {
        int next = 0;
        while (next < taps.size()) {
            Tap first = taps.get(next);
            double[] weights = new double[3];
            for (;
                    next < taps.size()
                            && taps.get(next).dx() == first.dx()
                            && taps.get(next).dy() < first.dy() + 3;
                    next++) {
                weights[taps.get(next).dy() - first.dy()] += taps.get(next).weight();
            }
            table.put(first.dx())
                    .put(first.dy())
                    .put(bits(weights[0]))
                    .put(bits(weights[1]))
                    .put(bits(weights[2]));
        }
    }
}
