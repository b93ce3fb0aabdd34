package dev.lensfx.internal.effects.lens;

import dev.lensfx.internal.engine.Program;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Shape;
import dev.lensfx.internal.engine.Transfer;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.Grid;
import dev.lensfx.internal.opencl.Memory;
import dev.lensfx.internal.opencl.Table;
import java.nio.IntBuffer;
import java.util.List;

/** The slices of the lens method that share one resolution, and the launches that blur them into a picture. */
final class LensLevel implements AutoCloseable {
    static final int TILE_HEIGHT = 8;
    private static final int TILE_WIDTH = 16;
    /** Whole tiles, and a row more than the widest aperture: a bar reads the cells past its ends. */
    private static final int APRON = Shape.padded(Slices.WIDEST + 1);

    private final Workspace work;
    private final Program program;
    private final Memory samples;

    private final ApertureTaps taps;
    private final Shape layer;
    private final Memory present;
    private final Memory reached;
    private final Memory needed;

    /** Marks the tiles in which each slice has samples, in which it shows, and in which its layer is read. */
    LensLevel(Workspace work, Memory samples, Aperture aperture, List<Slices.Slice> slices) {
        this.work = work;
        this.program = program(work);
        this.samples = samples;

        this.taps = new ApertureTaps(aperture, slices);
        this.layer = new Shape(
                Shape.padded(work.shape().width()) + 2 * APRON,
                Shape.padded(work.shape().height()) + 2 * APRON);
        Grid tiles = new Grid(layer.width() / TILE_WIDTH, layer.height() / TILE_HEIGHT, 8, 8);
        long bytes = (long) Long.BYTES * tiles.width() * tiles.height();
        this.present = work.buffer(bytes);
        this.reached = work.buffer(bytes);
        this.needed = work.buffer(bytes);
        Table reaching = reaching(aperture, slices);
        program.launch(
                "mark_tiles",
                tiles,
                layer.argument(),
                samples,
                Table.of(Slices.arguments(slices)),
                slices.size(),
                present);
        Region wanted = work.wanted();
        int[] shown = {APRON + wanted.x(), APRON + wanted.y(), wanted.width(), wanted.height()};
        int[] all = {0, 0, layer.width(), layer.height()};
        program.launch("spread_marks", tiles, layer.argument(), present, reaching, shown, reached);
        program.launch("spread_marks", tiles, layer.argument(), reached, reaching, all, needed);
    }

    /** For each gap between two tiles, a little-endian ulong of the slices that reach across it. */
    private static Table reaching(Aperture aperture, List<Slices.Slice> slices) {
        int[] words = new int[2 * APRON / TILE_HEIGHT];
        for (int index = 0; index < slices.size(); index++) {
            int reach = aperture.reach(slices.get(index).cells()) + 1;
            for (int gap = 0; gap * TILE_HEIGHT < reach; gap++) {
                words[2 * gap + index / 32] |= 1 << index % 32;
            }
        }
        return Table.of(IntBuffer.wrap(words));
    }

    /** All kernels of the lens method. */
    static Program program(Workspace work) {
        return work.program(
                "lens.cl", "TILE_WIDTH=" + TILE_WIDTH, "TILE_HEIGHT=" + TILE_HEIGHT, "APRON=" + APRON, Transfer.MACRO);
    }

    /** Lays the slices at or behind the focus over the picture, from far to near. */
    void drawBehind(Memory picture) {
        for (int index = 0; index < taps.slices().size(); index++) {
            if (taps.slices().get(index).radius() >= 0) {
                draw(index, false, picture);
            }
        }
    }

    /** Lays the slices in front of the focus over the picture from far to near, or under it from near to far. */
    void drawInFront(boolean under, Memory picture) {
        int count = taps.slices().size();
        for (int step = 0; step < count; step++) {
            int index = under ? count - 1 - step : step;
            if (taps.slices().get(index).radius() < 0) {
                draw(index, under, picture);
            }
        }
    }

    private void draw(int index, boolean under, Memory picture) {
        Slices.Slice slice = taps.slices().get(index);
        Shape shape = work.shape();
        try (Memory planes = work.buffer(layer.bytes(work.channels() + 3))) {
            Grid layerTiles = program.grid(layer.width(), layer.height() / TILE_HEIGHT);
            program.launch(
                    "cut_slice",
                    layerTiles,
                    layer.argument(),
                    samples,
                    slice.argument(),
                    index,
                    present,
                    needed,
                    planes);
            Grid tiles = program.sparse(shape.width(), Grid.parts(shape.height(), TILE_HEIGHT));
            // An uneven aperture has no bars, whose reads the rows would share.
            long reads = (long) ((taps.aperture().isEven() ? 16 : 80) * slice.cells() * slice.cells());
            program.reading(reads)
                    .launch("blur_slice", tiles, layer.argument(), planes, taps, index, reached, under, picture);
        }
    }

    @Override
    public void close() {
        present.close();
        reached.close();
        needed.close();
    }
}
