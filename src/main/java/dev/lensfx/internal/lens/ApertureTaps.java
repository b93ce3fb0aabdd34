package dev.lensfx.internal.lens;

import static dev.lensfx.internal.device.ConstantTable.bits;

import dev.lensfx.internal.device.ConstantTable;
import java.nio.Buffer;
import java.util.List;

/** The apertures of some slices as kernels/common/lens/aperture.cl reads them. */
record ApertureTaps(Aperture aperture, List<CocSlice> slices) implements ConstantTable {
    /** The size in ints of the kernel's struct Aperture. */
    static final int ENTRY = 5;

    @Override
    public Buffer values() {
        IntRecords directory = new IntRecords();
        IntRecords taps = new IntRecords();
        for (CocSlice slice : slices) {
            double[][] weights = gathered(aperture.weights(slice.cells()), slice);
            int reach = weights.length / 2;
            RunLists runs = new RunLists();
            for (int dx = -reach; dx <= 0; dx++) {
                if (dx < 0 && areSame(weights[reach + dx], weights[reach - dx])) {
                    runs.add(weights[reach + dx], dx, -2 * dx);
                } else {
                    runs.add(weights[reach + dx], dx, 0);
                    runs.add(weights[reach - dx], -dx, 0);
                }
            }
            directory.add(
                    ENTRY * slices.size() + taps.length(),
                    reach,
                    runs.longRuns.count(),
                    runs.pairs.count(),
                    runs.quads.count());
            taps.addAll(runs.longRuns);
            taps.addAll(runs.pairs);
            taps.addAll(runs.quads);
        }
        directory.addAll(taps);
        return directory.toBuffer();
    }

    /**
     * An aperture's weights as a gather kernel. Gathering turns the shape by 180° relative to scattering. In front of
     * the focus the lens turns it by 180° too, so only the slices behind the focus are turned here.
     */
    static double[][] gathered(double[][] weights, CocSlice slice) {
        if (slice.radius() <= 0) {
            return weights;
        }
        int last = weights.length - 1;
        double[][] turned = new double[weights.length][weights.length];
        for (int column = 0; column <= last; column++) {
            for (int row = 0; row <= last; row++) {
                turned[last - column][last - row] = weights[column][row];
            }
        }
        return turned;
    }

    private static boolean areSame(double[] column, double[] other) {
        for (int row = 0; row < column.length; row++) {
            if (!TapRun.isSame(column[row], other[row])) {
                return false;
            }
        }
        return true;
    }

    /** One aperture's long runs (the kernel's TapRun), and its short ones of up to two and up to four cells (Run). */
    private static final class RunLists {
        final IntRecords longRuns = new IntRecords();
        final IntRecords pairs = new IntRecords();
        final IntRecords quads = new IntRecords();

        /**
         * Moves a column's weights into runs, and leaves it all 0. {@code twin} is the distance in cells to its mirror
         * image. If that is 0 the kernel reads the column twice, so the weights are halved.
         */
        void add(double[] column, int dx, int twin) {
            double share = twin == 0 ? 0.5 : 1;
            for (TapRun longRun : TapRun.takeFrom(column, TapRun.SHORTEST)) {
                longRuns.add(
                        dx,
                        twin,
                        longRun.top() + TapRun.SHORTEST,
                        longRun.bottom(),
                        bits(share * longRun.weight()),
                        bits(share * longRun.above()),
                        bits(share * (longRun.weight() - longRun.above())),
                        bits(share * longRun.below()),
                        bits(share * (longRun.weight() - longRun.below())));
            }
            for (int row = 0; row < column.length; row++) {
                if (column[row] > 0) {
                    // No run reads more than one cell past the column: the layer is filled only so far.
                    boolean isQuad = row + 2 < column.length && column[row + 2] > 0;
                    int[] run = {dx, twin, row - column.length / 2, 0, 0, 0, 0};
                    for (int cell = 0; cell < (isQuad ? 4 : 2); cell++) {
                        run[3 + cell] = bits(share * TapRun.take(column, row + cell, 1));
                    }
                    (isQuad ? quads : pairs).add(run);
                }
            }
        }
    }
}
