package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.DeviceMemory;
import dev.lensfx.internal.device.MatteUncertainty;
import dev.lensfx.internal.device.SideColours;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.SoftEdges;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The soft edges of one tile on the device, from a matte or from a rough depth map; see lens/soft_edges.cl. */
final class SoftEdgeSplitter implements AutoCloseable {
    /** The variance of an alpha that comes from a depth map is this times alpha (1 - alpha). */
    private static final float DEPTH_UNCERTAINTY = 0.4f;

    /**
     * The weight of coarser levels in {@link SideColours}. It is lower than for a matte, since unmixed pixels always
     * lie close to a depth map's edge.
     */
    private static final float DEPTH_FROM_AFAR = 0.4f;

    /** The colours of an edge's sides are taken from up to so many cells of its grid away. */
    private static final int SIDE_CELLS = 6;

    private static final int FEWEST_LEVELS = 4;

    private final Workspace workspace;
    private final CocMap coc;
    private final Workspace grid;
    private final DeviceMemory coverage;

    private SoftEdgeSplitter(Workspace workspace, CocMap coc) {
        SoftEdges edges = coc.edges();
        this.workspace = workspace;
        this.coc = coc;
        this.grid = edges == null ? workspace : workspace.over(edges.alpha());
        this.coverage = edges == null ? workspace.plane(Objects.requireNonNull(coc.matte())) : workspace.planes(1);
        if (edges != null) {
            LensTiles.program(workspace)
                    .run(
                            "enlarge_coverage",
                            workspace.radii(coc),
                            grid.shape().argument(),
                            place(),
                            cellsAPixel(),
                            grid.plane(edges.valid()),
                            grid.plane(edges.alpha()),
                            grid.plane(edges.near()),
                            grid.plane(edges.far()),
                            coverage);
        }
    }

    /** Null if the map has no soft edges. */
    static @Nullable SoftEdgeSplitter of(Workspace workspace, CocMap coc) {
        return levels(coc) == 0 ? null : new SoftEdgeSplitter(workspace, coc);
    }

    /** The levels of the pyramid of {@link SideColours}; 0 without soft edges. */
    static int levels(CocMap coc) {
        SoftEdges edges = coc.edges();
        if (edges == null) {
            return coc.matte() == null ? 0 : SideColours.MATTE_LEVELS;
        }
        int pixels = SIDE_CELLS * coc.width() / edges.alpha().width();
        int levels = FEWEST_LEVELS;
        while (levels < SideColours.MATTE_LEVELS && SideColours.reach(levels) < pixels) {
            levels++;
        }
        return levels;
    }

    /** The device memory that it takes, in planes of the picture's size. */
    static int planes(CocMap coc, int channels) {
        SoftEdges edges = coc.edges();
        double cells = edges == null ? 0 : Math.pow((double) edges.alpha().width() / coc.width(), 2);
        return levels(coc) == 0 ? 0 : channels + 2 + (int) Math.ceil(4 * cells);
    }

    DeviceMemory coverage() {
        return coverage;
    }

    /** Replaces the samples of the soft pixels. */
    void split(DeviceImage input, DeviceMemory samples) {
        SoftEdges edges = coc.edges();
        DeviceMemory radii = workspace.radii(coc);
        float uncertainty =
                edges == null ? MatteUncertainty.of(Objects.requireNonNull(coc.matte())) : DEPTH_UNCERTAINTY;
        try (SideColours sides = SideColours.of(
                workspace,
                input,
                coverage,
                levels(coc),
                edges == null ? SideColours.MATTE_FROM_AFAR : DEPTH_FROM_AFAR,
                LensTiles::program)) {
            // Without a grid the kernel does not read its planes, and any buffer will do.
            LensTiles.program(workspace)
                    .reading(64)
                    .run(
                            "split_soft_edges",
                            input,
                            radii,
                            coverage,
                            uncertainty,
                            sides.layout().argument(),
                            sides.planes(),
                            edges != null,
                            grid.shape().argument(),
                            place(),
                            cellsAPixel(),
                            edges == null ? radii : grid.plane(edges.alpha()),
                            edges == null ? radii : grid.plane(edges.near()),
                            edges == null ? radii : grid.plane(edges.far()),
                            samples);
        }
    }

    private int[] place() {
        return new int[] {
            workspace.region().x(),
            workspace.region().y(),
            grid.region().x(),
            grid.region().y()
        };
    }

    private float[] cellsAPixel() {
        return new float[] {
            (float) grid.whole().width() / workspace.whole().width(),
            (float) grid.whole().height() / workspace.whole().height()
        };
    }

    /** A matte's plane belongs to the workspace, and stays. */
    @Override
    public void close() {
        if (coc.edges() != null) {
            coverage.close();
        }
    }
}
