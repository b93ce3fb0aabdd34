package dev.lensfx.internal.effects.lens;

import static dev.lensfx.internal.opencl.Table.bits;

import dev.lensfx.internal.opencl.Table;
import java.nio.Buffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;

/** The apertures of some slices as bars and pairs, as kernels/common/lens/aperture.cl reads them. */
record ApertureTaps(Aperture aperture, List<Slices.Slice> slices, Optics.Tint tint) implements Table {
    private static final int SHORTEST_BAR = LensLevel.TILE_HEIGHT - 1;
    private static final double SAME_WEIGHT = 1e-6;

    @Override
    public Object key() {
        return List.of(aperture.key(), Slices.arguments(slices), tint.behind(), tint.inFront());
    }

    /**
     * Each slice has four ints first: where its bars start, how many there are, how many pairs follow, and its reach.
     */
    @Override
    public Buffer values() {
        List<Integer> directory = new ArrayList<>();
        List<Integer> taps = new ArrayList<>();
        for (Slices.Slice slice : slices) {
            double[][] weights = aperture.weights(tint.cellsOf(slice));
            // A pixel gathers from the opposite side to where its light falls. In front of the focus that turns again.
            if (slice.radius() > 0) {
                weights = turned(weights);
            }
            int start = taps.size();
            int bars = takeBars(weights, taps);
            directory.addAll(List.of(4 * slices.size() + start, bars, takePairs(weights, taps), weights.length / 2));
        }
        IntBuffer table = IntBuffer.allocate(directory.size() + taps.size());
        directory.forEach(table::put);
        taps.forEach(table::put);
        return table.rewind();
    }

    private static double[][] turned(double[][] weights) {
        int last = weights.length - 1;
        double[][] turned = new double[weights.length][weights.length];
        for (int column = 0; column <= last; column++) {
            for (int row = 0; row <= last; row++) {
                turned[last - column][last - row] = weights[column][row];
            }
        }
        return turned;
    }

    /** Moves every long run of one weight, with its two neighbours, from the weights to the taps. */
    private static int takeBars(double[][] weights, List<Integer> taps) {
        int reach = weights.length / 2;
        int count = 0;
        for (int dx = -reach; dx <= reach; dx++) {
            double[] column = weights[dx + reach];
            int top = 0;
            while (top < column.length) {
                double weight = column[top];
                int end = top + 1;
                while (end < column.length && Math.abs(column[end] - weight) <= SAME_WEIGHT * weight) {
                    end++;
                }
                if (weight > 0 && end - top >= SHORTEST_BAR) {
                    taps.addAll(List.of(dx, top - reach, end - 1 - reach, bits(weight)));
                    taps.addAll(List.of(bits(take(column, top - 1)), bits(take(column, end))));
                    for (int row = top; row < end; row++) {
                        column[row] = 0;
                    }
                    count++;
                }
                top = end;
            }
        }
        return count;
    }

    private static double take(double[] column, int row) {
        if (row < 0 || row >= column.length) {
            return 0;
        }
        double weight = column[row];
        column[row] = 0;
        return weight;
    }

    private static int takePairs(double[][] weights, List<Integer> taps) {
        int reach = weights.length / 2;
        int count = 0;
        for (int dx = -reach; dx <= reach; dx++) {
            double[] column = weights[dx + reach];
            for (int row = 0; row < column.length; row++) {
                if (column[row] > 0) {
                    taps.addAll(List.of(dx, row - reach, bits(take(column, row)), bits(take(column, row + 1))));
                    count++;
                }
            }
        }
        return count;
    }
}
