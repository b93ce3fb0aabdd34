package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.ConstantTable;
import dev.lensfx.internal.device.DeviceMemory;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.NdRange;
import dev.lensfx.internal.device.Workspace;
import java.util.List;

/** Blurs the slices of one level with a bokeh that varies; see kernels/common/lens/varying_gather.cl. */
final class VaryingGather {
    /** There are at least so many nodes from the picture's centre to its corner, if they are then a tile apart. */
    private static final int NODES = 9;
    /** In cells, for nodes that are all alike. */
    private static final int WIDEST_SPACING = 1024;

    private final Workspace workspace;
    private final Optics optics;
    private final List<CocSlice> slices;
    private final ConstantTable table;
    private final TileMarks marks;
    private final int spacing;

    /** The kernel's Grid. It is anchored to the whole picture, so that its parts get the same nodes. */
    private final int[] grid;

    private final float[] frame;

    VaryingGather(SamplePyramid levels, int level, Optics optics, List<CocSlice> slices, TileMarks marks) {
        Workspace finest = levels.workspace(0);
        double corner = Math.hypot(finest.whole().width(), finest.whole().height()) / (2 << level);
        this.workspace = levels.workspace(level);
        this.optics = optics;
        this.slices = slices;
        this.table = new BokehTable(optics, slices);
        this.marks = marks;
        this.spacing = spacingFor(optics, corner);
        int left = (finest.region().x() >> level) % spacing;
        this.grid = new int[] {
            spacing,
            left,
            (finest.region().y() >> level) % spacing,
            NdRange.ceilDiv(left + workspace.shape().width(), spacing) + 1
        };
        float[] axis = Optics.axis(finest, level);
        this.frame =
                new float[] {axis[0], axis[1], optics.hasCentre() ? (float) (1 / corner) : 0, (float) optics.cut()};
    }

    /** The batch has one slice, which has been cut into {@code layers}. */
    void blur(LevelBand band, int[] batch, ConstantTable radii, DeviceMemory layers, DeviceMemory picture) {
        long side = 2L * optics.reach(slices.get(batch[0])) + 2;
        int rows = NdRange.ceilDiv(band.rows(), spacing) + 2;
        KernelLauncher program =
                LensTiles.program(workspace, "lens/varying_gather.cl").on(band.workspace());
        NdRange nodeGrid = workspace.usesImages() ? new NdRange(grid[3], rows, 8, 8) : new NdRange(grid[3], rows, 1, 1);
        try (DeviceMemory nodes = workspace.buffer(4L * Float.BYTES * side * side * grid[3] * rows)) {
            program.reading(2 * side * side)
                    .launch(
                            "build_nodes",
                            nodeGrid,
                            marks.layer.argument(),
                            table,
                            batch,
                            marks.reached,
                            grid,
                            rows,
                            frame,
                            optics.stretch(),
                            nodes);
            program.reading(60 * side * side)
                    .launch(
                            "blur_slice",
                            program.sparse(workspace.shape().width(), band.tileRows()),
                            band.layer().argument(),
                            layers,
                            table,
                            batch,
                            marks.contents,
                            marks.reached,
                            picture,
                            radii,
                            grid,
                            optics.isSameInAllColours(),
                            !optics.isSameEverywhere(),
                            nodes);
        }
    }

    private static int spacingFor(Optics optics, double corner) {
        return optics.isSameEverywhere()
                ? WIDEST_SPACING
                : Math.max(LensTiles.TILE_WIDTH, Integer.highestOneBit((int) (corner / NODES)));
    }

    /**
     * The memory of a slice's nodes, in planes of a picture of this size. The rows around a small tile may double it.
     */
    static int planes(Optics optics, CocSlice slice, int width, int height) {
        double share = (2.0 * optics.reach(slice) + 2)
                / ((long) spacingFor(optics, Math.hypot(width, height) / (2 << slice.level())) << slice.level());
        return (int) Math.ceil(2 * 4 * share * share);
    }
}
