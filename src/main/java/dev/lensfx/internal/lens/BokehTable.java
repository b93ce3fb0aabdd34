package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.ConstantTable;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The bokeh of some slices as kernels/common/lens/bokeh_grid.cl reads it: each one's profile, and its stop. */
record BokehTable(Optics optics, List<CocSlice> slices) implements ConstantTable {
    /** The size in ints of the kernel's struct Bokeh. */
    private static final int ENTRY = 7;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Entry(
            int reach, int fields, int extent, float[] light, float[] places, float[] stop, int stopReach) {}

    @Override
    public Buffer values() {
        List<Entry> entries = slices.parallelStream().map(this::entryOf).toList();
        List<float[]> parts = new ArrayList<>();
        IntRecords directory = new IntRecords();
        int start = ENTRY * slices.size();
        for (Entry entry : entries) {
            int places = start + entry.light().length;
            int stop = places + entry.places().length;
            directory.add(
                    entry.reach(),
                    entry.fields(),
                    entry.extent(),
                    start,
                    entry.places().length == 0 ? 0 : places,
                    stop,
                    entry.stopReach());
            parts.addAll(List.of(entry.light(), entry.places(), entry.stop()));
            start = stop + entry.stop().length;
        }
        ByteBuffer table = ByteBuffer.allocate(Float.BYTES * start).order(ByteOrder.nativeOrder());
        table.asIntBuffer().put(directory.toBuffer());
        FloatBuffer floats = table.asFloatBuffer().position(ENTRY * slices.size());
        parts.forEach(floats::put);
        return table;
    }

    private Entry entryOf(CocSlice slice) {
        TracedLens lens = optics.lens();
        int reach = optics.reach(slice);
        Aperture stop = optics.stop();
        if (lens == null || slice.radius() == 0) {
            IntToDoubleFunction cells = colour -> slice.cells() * optics.fringeScale(colour, slice);
            float[] radii = new float[4];
            IntStream.range(0, 3)
                    .forEach(colour -> radii[colour] = (float) (cells.applyAsDouble(colour) * stop.farthest()));
            float[] weights = inColour(
                    reach,
                    colour -> ApertureTaps.gathered(stop.in(colour).weights(cells.applyAsDouble(colour)), slice));
            return new Entry(reach, 0, 0, radii, new float[0], weights, reach);
        }
        BokehProfile profile = new BokehProfile(optics, lens, slice);
        // One more cell, which has no light, lets the kernel interpolate up to the last that has some.
        int stopReach = stop.reach(slice.cells()) + 1;
        // The fringe has scaled each colour's rays instead of its stop.
        float[] weights = profile.places.length == 0
                ? profile.places
                : inColour(stopReach, colour -> stop.in(colour).weights(slice.cells()));
        return new Entry(reach, TracedLens.FIELDS, profile.extent, profile.light, profile.places, weights, stopReach);
    }

    /** A square of four floats for each cell. */
    private static float[] inColour(int reach, IntFunction<double[][]> weightsOf) {
        int side = 2 * reach + 1;
        float[] cells = new float[4 * side * side];
        for (int colour = 0; colour < 3; colour++) {
            double[][] weights = weightsOf.apply(colour);
            int margin = reach - weights.length / 2;
            for (int column = 0; column < weights.length; column++) {
                for (int row = 0; row < weights.length; row++) {
                    cells[4 * ((margin + column) * side + margin + row) + colour] = (float) weights[column][row];
                }
            }
        }
        return cells;
    }
}
