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
    /** Ints in the directory for each slice, in a bar and in a run. */
    static final int ENTRY = 5;

    private static final int BAR = 9;
    private static final int RUN = 7;

    @Override
    public Object key() {
        return List.of(aperture.key(), CocSlices.arguments(slices), group.behind(), group.inFront());
    }

    @Override
    public Buffer values() {
        List<Integer> directory = new ArrayList<>();
        List<Integer> taps = new ArrayList<>();
        for (CocSlices.Slice slice : slices) {
            double[][] weights = group.gathered(aperture, slice);
            int reach = weights.length / 2;
            RunLists cut = new RunLists();
            for (int dx = -reach; dx <= 0; dx++) {
                if (dx < 0 && areSame(weights[reach + dx], weights[reach - dx])) {
                    cut.add(weights[reach + dx], dx, -2 * dx);
                } else {
                    cut.add(weights[reach + dx], dx, 0);
                    cut.add(weights[reach - dx], -dx, 0);
                }
            }
            directory.addAll(List.of(
                    ENTRY * slices.size() + taps.size(),
                    reach,
                    cut.bars.size() / BAR,
                    cut.pairs.size() / RUN,
                    cut.quads.size() / RUN));
            taps.addAll(cut.bars);
            taps.addAll(cut.pairs);
            taps.addAll(cut.quads);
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

    /** One aperture's bars and runs. */
    private static final class RunLists {
        final List<Integer> bars = new ArrayList<>();
        final List<Integer> pairs = new ArrayList<>();
        final List<Integer> quads = new ArrayList<>();

        /** Empties the column. A twin of 0 is the column itself. */
        void add(double[] column, int dx, int twin) {
            double share = twin == 0 ? 0.5 : 1;
            for (TapRun bar : TapRun.takeFrom(column, TapRun.SHORTEST)) {
                bars.addAll(List.of(dx, twin, bar.top() + TapRun.SHORTEST, bar.bottom(), bits(share * bar.weight())));
                for (double end : new double[] {bar.above(), bar.below()}) {
                    bars.addAll(List.of(bits(share * end), bits(share * (bar.weight() - end))));
                }
            }
            for (int row = 0; row < column.length; row++) {
                if (column[row] > 0) {
                    // No run reads more than one cell past the column: the layer is filled only so far.
                    boolean isLong = row + 2 < column.length && column[row + 2] > 0;
                    List<Integer> runs = isLong ? quads : pairs;
                    runs.addAll(List.of(dx, twin, row - column.length / 2));
                    for (int cell = 0; cell < 4; cell++) {
                        runs.add(bits(isLong || cell < 2 ? share * TapRun.take(column, row + cell, 1) : 0));
                    }
                }
            }
        }
    }
}
