package dev.lensfx.internal.device;

import java.util.function.Function;

/**
 * The mean colour and the variance of each side of the soft edges, at half the resolution; see kernels/common/unmix.cl.
 */
public record SideColours(PlaneLayout layout, DeviceMemory planes) implements AutoCloseable {
    /** For a matte, whose soft parts may be far from any pure pixel. */
    public static final int MATTE_LEVELS = 6;

    public static final float MATTE_FROM_AFAR = 1;

    /**
     * Estimates both sides' colours by push-pull.
     *
     * @param levels the depth of the pyramid; its coarsest cells are 2^levels pixels wide
     * @param fromAfar the weight of each level relative to the next finer one
     * @param program gives a program that includes unmix.cl
     */
    public static SideColours of(
            Workspace workspace,
            DeviceImage input,
            DeviceMemory coverage,
            int levels,
            float fromAfar,
            Function<Workspace, KernelLauncher> program) {
        Workspace half = workspace.halved();
        DeviceMemory sides = half.planes(2 * (workspace.channels() + 2));
        program.apply(half).run("gather_sides", workspace.shape().argument(), input, coverage, sides);
        fill(half, sides, levels - 1, true, fromAfar, program);
        return new SideColours(half.shape(), sides);
    }

    /** Fills a level's gaps from so many coarser ones. */
    private static void fill(
            Workspace workspace,
            DeviceMemory sides,
            int coarserLevels,
            boolean finest,
            float fromAfar,
            Function<Workspace, KernelLauncher> program) {
        Workspace half = workspace.halved();
        try (DeviceMemory coarser = half.planes(2 * (workspace.channels() + 2))) {
            program.apply(half).run("reduce_sides", workspace.shape().argument(), sides, coarser);
            if (coarserLevels > 1) {
                fill(half, coarser, coarserLevels - 1, false, fromAfar, program);
            }
            program.apply(workspace).run("fill_sides", half.shape().argument(), coarser, fromAfar, finest, sides);
        }
    }

    /** How far the pyramid spreads a colour, in pixels. */
    public static int reach(int levels) {
        return 2 << levels;
    }

    @Override
    public void close() {
        planes.close();
    }
}
