package dev.lensfx.internal.engine;

import dev.lensfx.image.Image;
import dev.lensfx.internal.opencl.DeviceMemory;
import dev.lensfx.internal.pixels.CocMap;

/** Runs a blur on the background alone where a matte is soft, and lays the subject back over it. */
final class MattePasses implements DepthOfFieldPasses {
    /** Colours are carried over cells of up to 2 to this power pixels. */
    private static final int LEVELS = 6;

    private final Passes inner;
    private final CocMap blur;
    private final Image coverage;

    private MattePasses(Passes inner, CocMap blur, Image coverage) {
        this.inner = inner;
        this.blur = blur;
        this.coverage = coverage;
    }

    /** The passes themselves unless their map has a matte. */
    static Passes around(Passes passes) {
        CocMap blur = passes.coc();
        Image coverage = blur == null || blur.largestRadius() == 0 ? null : blur.matte();
        return blur == null || coverage == null ? passes : new MattePasses(passes, blur, coverage);
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        KernelLauncher program = workspace.program("matte.cl");
        DeviceMemory shares = workspace.plane(coverage);
        Workspace half = workspace.halved();
        try (DeviceMemory shown = workspace.planes(1)) {
            DeviceImage behind;
            try (DeviceMemory sides = half.planes(2 * workspace.channels() + 2)) {
                half.program("matte.cl").run("gather_sides", workspace.shape().argument(), input, shares, sides);
                fill(half, sides, LEVELS - 1);
                behind = program.draw("separate", input, shares, half.shape().argument(), sides, shown);
            }
            try (behind;
                    DeviceImage blurred = inner.render(workspace, behind)) {
                return program.draw("composite_subject", input, behind, blurred, shares, shown);
            }
        }
    }

    /** Fills a level's gaps from so many coarser ones. */
    private static void fill(Workspace workspace, DeviceMemory sides, int coarserLevels) {
        Workspace half = workspace.halved();
        try (DeviceMemory coarser = half.planes(2 * workspace.channels() + 2)) {
            half.program("matte.cl").run("reduce_sides", workspace.shape().argument(), sides, coarser);
            if (coarserLevels > 1) {
                fill(half, coarser, coarserLevels - 1);
            }
            workspace.program("matte.cl").run("fill_sides", half.shape().argument(), coarser, sides);
        }
    }

    @Override
    public CocMap coc() {
        return blur;
    }

    @Override
    public int reach(Region whole) {
        return inner.reach(whole) + (2 << LEVELS);
    }

    @Override
    public int alignment() {
        return Math.max(inner.alignment(), 1 << LEVELS);
    }

    Passes inner() {
        return inner;
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        return inner.planes(channels, usesImages) + 3 * channels + 3;
    }
}
