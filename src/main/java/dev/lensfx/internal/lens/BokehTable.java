package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.ConstantTable;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;

/** The bokeh of some slices as kernels/common/lens/bokeh_grid.cl reads it: each one's profile, and its stop. */
record BokehTable(Optics optics, List<CocSlice> slices) implements ConstantTable {
    /** The size in ints of the kernel's struct Bokeh. */
    private static final int ENTRY = 7;

    @Override
    public Buffer values() {
        List<BokehProfile> profiles = slices.parallelStream()
                .map(slice -> new BokehProfile(optics, slice))
                .toList();
        List<float[]> parts = new ArrayList<>();
        IntRecords directory = new IntRecords();
        int start = ENTRY * slices.size();
        for (int index = 0; index < slices.size(); index++) {
            BokehProfile profile = profiles.get(index);
            CocSlice slice = slices.get(index);
            // One more cell, which has no light, lets the kernel interpolate up to the last that has some.
            int stopReach = optics.stop().reach(slice.cells()) + 1;
            float[] stop = profile.places.length == 0 ? profile.places : stopOf(slice, stopReach);
            int places = start + profile.light.length;
            directory.add(
                    optics.reach(slice),
                    profile.fields,
                    profile.extent,
                    start,
                    stop.length == 0 ? 0 : places,
                    places + profile.places.length,
                    stopReach);
            parts.addAll(List.of(profile.light, profile.places, stop));
            start = places + profile.places.length + stop.length;
        }
        ByteBuffer table = ByteBuffer.allocate(Float.BYTES * start).order(ByteOrder.nativeOrder());
        table.asIntBuffer().put(directory.toBuffer());
        FloatBuffer floats = table.asFloatBuffer().position(ENTRY * slices.size());
        parts.forEach(floats::put);
        return table;
    }

    private float[] stopOf(CocSlice slice, int reach) {
        int side = 2 * reach + 1;
        float[] stop = new float[4 * side * side];
        for (int colour = 0; colour < 3; colour++) {
            // A traced lens has scaled each colour's rays instead.
            double[][] weights = optics.stop()
                    .in(colour)
                    .weights(slice.cells() * (optics.lens() == null ? optics.fringeScale(colour, slice) : 1));
            int margin = reach - weights.length / 2;
            for (int column = 0; column < weights.length; column++) {
                for (int row = 0; row < weights.length; row++) {
                    stop[4 * ((margin + column) * side + margin + row) + colour] = (float) weights[column][row];
                }
            }
        }
        return stop;
    }
}
