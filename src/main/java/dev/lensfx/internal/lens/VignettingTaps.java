package dev.lensfx.internal.lens;

import static dev.lensfx.internal.device.ConstantTable.bits;

import dev.lensfx.internal.device.ConstantTable;
import java.nio.Buffer;
import java.util.List;

/**
 * The apertures of some slices as kernels/common/lens/vignetting.cl reads them.
 *
 * @param cut how far the clipping circles move, in aperture radii, for each cell from the picture's centre
 */
record VignettingTaps(Aperture aperture, List<CocSlice> slices, Optics.ChannelGroup group, double cut)
        implements ConstantTable {

    @Override
    public Buffer values() {
        IntRecords directory = new IntRecords();
        IntRecords taps = new IntRecords();
        for (CocSlice slice : slices) {
            double[][] weights = group.gathered(aperture, slice);
            int reach = weights.length / 2;
            int start = ApertureTaps.ENTRY * slices.size() + taps.length();
            int count = 0;
            for (int dx = -reach; dx <= reach; dx++) {
                List<TapRun> runs = TapRun.takeFrom(weights[reach + dx], TapRun.SHORTEST);
                runs.addAll(TapRun.takeFrom(weights[reach + dx], 1));
                for (TapRun run : runs) {
                    taps.add(dx, run.top(), run.bottom(), bits(run.weight()), bits(run.above()), bits(run.below()));
                }
                count += runs.size();
            }
            double radius = group.cellsOf(slice) * aperture.farthest();
            // A cell that the aperture only touches has its centre this far outside.
            directory.add(start, reach, count, bits(radius + Math.sqrt(0.5)), bits(cut * radius));
        }
        directory.addAll(taps);
        return directory.toBuffer();
    }
}
