package dev.lensfx.internal.effects.lens;

import static dev.lensfx.internal.opencl.ConstantTable.bits;

import dev.lensfx.internal.opencl.ConstantTable;
import java.nio.Buffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;

/** The apertures of some slices as kernels/common/lens/aperture.cl reads them. */
record ApertureTaps(Aperture aperture, List<CocSlices.Slice> slices, Optics.ChannelGroup group)
        implements ConstantTable {
    /** Sizes in ints of the kernel's structs: Aperture here, then TapRun and Run. */
    static final int ENTRY = 5;

    private static final int LONG_RUN = 9;
    private static final int RUN = 7;

    @Override
    public Object key() {
        return List.of(
                aperture.key(), CocSlices.arguments(slices), slices.get(0).level(), group.behind(), group.inFront());
    }

    @Override
    public Buffer values() {
        List<Integer> directory = new ArrayList<>();
        List<Integer> taps = new ArrayList<>();
        for (CocSlices.Slice slice : slices) {
            double[][] weights = group.gathered(aperture, slice);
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
            directory.addAll(List.of(
                    ENTRY * slices.size() + taps.size(),
                    reach,
                    runs.longRuns.size() / LONG_RUN,
                    runs.pairs.size() / RUN,
                    runs.quads.size() / RUN));
            taps.addAll(runs.longRuns);
            taps.addAll(runs.pairs);
            taps.addAll(runs.quads);
        }
        return joined(directory, taps);
    }

    static Buffer joined(List<Integer> directory, List<Integer> taps) {
        IntBuffer table = IntBuffer.allocate(directory.size() + taps.size());
        directory.forEach(table::put);
        taps.forEach(table::put);
        return table.rewind();
    }

    private static boolean areSame(double[] column, double[] other) {
        for (int row = 0; row < column.length; row++) {
            if (!TapRun.isSame(column[row], other[row])) {
                return false;
            }
        }
        return true;
    }

    /** One aperture's long runs, and its short runs of up to two and up to four cells. */
    private static final class RunLists {
        final List<Integer> longRuns = new ArrayList<>();
        final List<Integer> pairs = new ArrayList<>();
        final List<Integer> quads = new ArrayList<>();

        /**
         * Moves a column's weights into runs, and leaves it all 0. {@code twin} is the distance in cells to its mirror
         * image. If that is 0 the kernel reads the column twice, so the weights are halved.
         */
        void add(double[] column, int dx, int twin) {
            double share = twin == 0 ? 0.5 : 1;
            for (TapRun longRun : TapRun.takeFrom(column, TapRun.SHORTEST)) {
                longRuns.addAll(List.of(
                        dx, twin, longRun.top() + TapRun.SHORTEST, longRun.bottom(), bits(share * longRun.weight())));
                for (double end : new double[] {longRun.above(), longRun.below()}) {
                    longRuns.addAll(List.of(bits(share * end), bits(share * (longRun.weight() - end))));
                }
            }
            for (int row = 0; row < column.length; row++) {
                if (column[row] > 0) {
                    // No run reads more than one cell past the column: the layer is filled only so far.
                    boolean isQuad = row + 2 < column.length && column[row + 2] > 0;
                    List<Integer> runs = isQuad ? quads : pairs;
                    runs.addAll(List.of(dx, twin, row - column.length / 2));
                    for (int cell = 0; cell < 4; cell++) {
                        runs.add(bits(isQuad || cell < 2 ? share * TapRun.take(column, row + cell, 1) : 0));
                    }
                }
            }
        }
    }
}
