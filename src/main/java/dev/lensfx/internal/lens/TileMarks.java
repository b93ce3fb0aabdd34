package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.ConstantTable;
import dev.lensfx.internal.device.DeviceMemory;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.NdRange;
import dev.lensfx.internal.device.PlaneLayout;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Region;
import java.nio.IntBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where each slice of a {@link PyramidLevel} has work to do; see tile_marks.cl and tile_classes.cl in
 * kernels/common/lens.
 */
final class TileMarks implements AutoCloseable {

    /** The size of the kernels' TileContent, in longs. */
    private static final int CONTENT_LONGS = 2;

    /** The bit of HAS_LIGHT. */
    private static final int LIGHT_BIT = 62;

    /** At half the resolution, a light's bokeh reaches up to so many pixels farther. */
    private static final int SOFT_RIM = 6;

    final PlaneLayout layer;

    /** For each tile: the slices that have samples in it, that show in it, and whose layers are read in it. */
    final DeviceMemory contents;

    final DeviceMemory reached;
    final DeviceMemory needed;
    final DeviceMemory classes;

    private final Workspace workspace;
    private final KernelLauncher program;
    private final NdRange tiles;

    /** The distance in cells that each bit of the marks spreads. */
    private final int[] reaches = new int[Long.SIZE];
    /** What has reached each row of tiles; null until it has been downloaded. */
    private long @Nullable [] rowMarks;

    TileMarks(SamplePyramid levels, int level, Optics optics, List<CocSlice> slices) {
        this.workspace = levels.workspace(level);
        this.program = LensTiles.program(workspace);
        this.layer = LensTiles.layerAround(workspace.shape());
        this.tiles = new NdRange(layer.width() / LensTiles.TILE_WIDTH, layer.height() / LensTiles.TILE_HEIGHT, 8, 8);
        long bytes = (long) Long.BYTES * tiles.width() * tiles.height();
        this.contents = workspace.buffer(CONTENT_LONGS * bytes);
        this.reached = workspace.buffer(bytes);
        this.needed = workspace.buffer(bytes);
        this.classes = workspace.buffer(bytes / 2);

        int[] kept = {0, 0};
        float lightsFrom = Float.MAX_VALUE;
        for (int index = 0; index < slices.size(); index++) {
            CocSlice slice = slices.get(index);
            reaches[index] = optics.reach(slice) + 1;
            if (slice.halvesEarly()) {
                reaches[LIGHT_BIT] = Math.max(reaches[LIGHT_BIT], reaches[index] + SOFT_RIM);
                lightsFrom = Math.min(lightsFrom, Math.min(Math.abs(slice.nearer()), Math.abs(slice.farther())));
            } else {
                kept[0] = kept[1] == 0 ? index : kept[0];
                kept[1] = index + 1;
            }
        }
        Region shown = levels.wanted(level).moved(LensTiles.APRON, LensTiles.APRON);
        Region read = shown.grown(LensTiles.APRON + LensTiles.TILE_WIDTH);
        mark(levels.at(level), slices, read, lightsFrom);
        dilate(contents, CONTENT_LONGS, shown, reached);
        int focus = Math.max(0, CocSlices.countBehind(slices) - 1);
        // A coarser level needs a picture even in the tiles that no slice reaches.
        program.launch(
                "classify_tiles", tiles, layer.argument(), shown.argument(), focus, kept, level == 0, reached, classes);
        dilate(reached, 1, read, needed);
    }

    /** A bit for each slice that the band has to blur. It waits for the device, as {@link #hasLights} does. */
    long slicesIn(LevelBand band) {
        return marksOf((LensTiles.APRON + band.top()) / LensTiles.TILE_HEIGHT, band.tileRows()) & ~(1L << LIGHT_BIT);
    }

    boolean hasLights() {
        return (marksOf(0, tiles.height()) & 1L << LIGHT_BIT) != 0;
    }

    private long marksOf(int firstRow, int rows) {
        if (rowMarks == null) {
            rowMarks = downloadMarks();
        }
        long marks = 0;
        for (int row = firstRow; row < firstRow + rows; row++) {
            marks |= rowMarks[row];
        }
        return marks;
    }

    private long[] downloadMarks() {
        int rowInts = 2 * tiles.width();
        int[] halves = new int[rowInts * tiles.height()];
        workspace.download(reached, IntBuffer.wrap(halves));
        long[] rows = new long[tiles.height()];
        for (int at = 0; at < halves.length; at += 2) {
            rows[at / rowInts] |= (long) halves[at + 1] << Integer.SIZE | (halves[at] & 0xffffffffL);
        }
        return rows;
    }

    /** How many cells from its own pixel the blur of a slice reads. */
    int reachOf(int slice) {
        return reaches[slice];
    }

    private void mark(DeviceMemory samples, List<CocSlice> slices, Region part, float lightsFrom) {
        int count = tiles.width() * tiles.height();
        boolean joins = workspace.lanes() < LensTiles.TILE_WIDTH;
        DeviceMemory columns =
                joins ? workspace.buffer((long) CONTENT_LONGS * Long.BYTES * LensTiles.TILE_WIDTH * count) : contents;
        ConstantTable radii = new ConstantTable.Literal(CocSlices.arguments(slices));
        program.launch(
                "mark_tiles",
                program.grid(layer.width(), tiles.height()),
                layer.argument(),
                samples,
                radii,
                slices.size(),
                part.argument(),
                lightsFrom,
                columns);
        if (joins) {
            program.launch("join_marks", new NdRange(count, 1, 64, 1), count, columns, contents);
            columns.close();
        }
    }

    private void dilate(DeviceMemory marks, int step, Region part, DeviceMemory spread) {
        // The kernel reads each pair of ints as a little-endian ulong.
        int[] reaching = new int[2 * LensTiles.APRON / LensTiles.TILE_HEIGHT];
        int farthest = 0;
        for (int bit = 0; bit < reaches.length; bit++) {
            farthest = Math.max(farthest, reaches[bit]);
            for (int gap = 0; gap * LensTiles.TILE_HEIGHT < reaches[bit]; gap++) {
                reaching[2 * gap + bit / Integer.SIZE] |= 1 << bit % Integer.SIZE;
            }
        }
        ConstantTable table = new ConstantTable.Literal(IntBuffer.wrap(reaching));
        program.launch(
                "dilate_tile_marks", tiles, layer.argument(), marks, step, table, farthest, part.argument(), spread);
    }

    @Override
    public void close() {
        contents.close();
        reached.close();
        needed.close();
        classes.close();
    }
}
