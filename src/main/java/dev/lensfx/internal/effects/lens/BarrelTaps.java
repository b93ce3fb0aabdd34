package dev.lensfx.internal.effects.lens;

import static dev.lensfx.internal.opencl.Table.bits;

import dev.lensfx.internal.opencl.Table;
import java.nio.Buffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The apertures of some slices as kernels/common/lens/barrel.cl reads them.
 *
 * @param cut by how much of its radius the barrel moves for each cell from the picture's centre
 */
record BarrelTaps(Aperture aperture, List<Slices.Slice> slices, Optics.Tint tint, double cut) implements Table {
    @Override
    public Object key() {
        return List.of(aperture.key(), Slices.arguments(slices), tint.behind(), tint.inFront(), cut);
    }

    @Override
    public Buffer values() {
        List<Integer> directory = new ArrayList<>();
        List<Integer> taps = new ArrayList<>();
        for (Slices.Slice slice : slices) {
            double[][] weights = tint.gathered(aperture, slice);
            int reach = weights.length / 2;
            int start = ApertureTaps.ENTRY * slices.size() + taps.size();
            int count = 0;
            for (int dx = -reach; dx <= reach; dx++) {
                List<Bar> runs = Bar.takeFrom(weights[reach + dx], Bar.SHORTEST);
                runs.addAll(Bar.takeFrom(weights[reach + dx], 1));
                for (Bar run : runs) {
                    taps.addAll(List.of(
                            dx, run.top(), run.bottom(), bits(run.weight()), bits(run.above()), bits(run.below())));
                }
                count += runs.size();
            }
            double radius = tint.cellsOf(slice) * aperture.farthest();
            // A cell that the aperture only touches has its centre this far outside.
            directory.addAll(List.of(start, reach, count, bits(radius + Math.sqrt(0.5)), bits(cut * radius)));
        }
        return ApertureTaps.joined(directory, taps);
    }
}
