package dev.lensfx.internal.effects;

import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.DeviceMemory;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.NdRange;
import dev.lensfx.internal.device.PlaneLayout;
import dev.lensfx.internal.device.Workspace;

/** The launches of one step of {@link DiffusionPasses}: every row, then every column. */
final class DiffusionSolver {
    private static final int MOST_JOINTS = 256;
    /** A full group then has 2 columns, which are 32 bytes of an image: the least that a GPU's memory delivers. */
    private static final int JOINTS_A_COLUMN = 128;

    private static final int MOST_STRIP_VECTORS = 64;

    /**
     * Stages of diffuse_rows in one launch, where work-items must be short. Each takes up to 400 loop iterations, and
     * llvmpipe allows 65,535 in all.
     */
    private static final int SHORT_WORK_STAGES = 128;

    private final Workspace workspace;
    private final KernelLauncher program;
    private final DeviceMemory radii;
    private final float spread;

    /** {@code spread} times a radius squared is the conductivity. */
    DiffusionSolver(Workspace workspace, DeviceMemory radii, float spread) {
        this.workspace = workspace;
        this.program = workspace.program(
                "diffusion.cl", "MOST_JOINTS=" + MOST_JOINTS, "MOST_STRIP_VECTORS=" + MOST_STRIP_VECTORS);
        this.radii = radii;
        this.spread = spread;
    }

    DeviceImage step(DeviceImage input, boolean rowsOnly) {
        DeviceImage rows = workspace.usesImages() ? byCyclicReduction(input, false) : rowsByThomas(input);
        if (rowsOnly) {
            return rows;
        }
        if (workspace.usesImages()) {
            try (rows) {
                return byCyclicReduction(rows, true);
            }
        }
        columnsByThomas(rows);
        return rows;
    }

    /**
     * The launch of diffuse_lines: {@code groups} work-groups of {@code joints} work-items. A group solves {@code
     * abreast} lines, and each work-item {@code chunk} pixels of one line.
     */
    private record GroupLayout(int joints, int abreast, int groups, int chunk) {
        long pixels() {
            return (long) groups * chunk * joints;
        }
    }

    private GroupLayout layout(boolean alongY) {
        PlaneLayout shape = workspace.shape();
        int length = alongY ? shape.height() : shape.width();
        int lines = alongY ? shape.width() : shape.height();
        int joints = Math.min(
                !alongY && length <= 1024 ? 64 : MOST_JOINTS,
                Integer.highestOneBit(program.kernel("diffuse_lines").workGroupLimit()));
        int abreast = alongY ? Math.max(1, joints / JOINTS_A_COLUMN) : 1;
        return new GroupLayout(
                joints, abreast, NdRange.ceilDiv(lines, abreast), NdRange.ceilDiv(length, joints / abreast));
    }

    private DeviceImage byCyclicReduction(DeviceImage input, boolean alongY) {
        GroupLayout layout = layout(alongY);
        // One size for both directions, so that they use the same buffers.
        long pixels = Math.max(layout.pixels(), layout(!alongY).pixels());
        DeviceImage output = workspace.image();
        try (DeviceMemory base = workspace.buffer(16 * pixels);
                DeviceMemory shares = workspace.buffer(8 * pixels)) {
            NdRange grid = new NdRange(layout.joints(), layout.groups(), layout.joints(), 1);
            program.launch(
                    "diffuse_lines",
                    grid,
                    input,
                    radii,
                    spread,
                    alongY,
                    layout.abreast(),
                    layout.chunk(),
                    base,
                    shares,
                    output);
        }
        return output;
    }

    private DeviceImage rowsByThomas(DeviceImage input) {
        int strips = NdRange.ceilDiv(workspace.shape().height(), 16);
        int stages = 2 * NdRange.ceilDiv(workspace.shape().width(), 16);
        int stagesPerLaunch = workspace.allowsLongWork() ? stages : SHORT_WORK_STAGES;
        // A few strips a launch, so that they all reuse one scratch buffer that stays in the cache.
        int perLaunch = Math.min(strips, 4 * workspace.limits().computeUnits());
        long stripBytes =
                16L * Float.BYTES * (PlaneLayout.padded(workspace.shape().width()) + 16) * (workspace.channels() + 1);
        DeviceImage output = workspace.image();
        try (DeviceMemory scratch = workspace.buffer(perLaunch * stripBytes)) {
            for (int strip = 0; strip < strips; strip += perLaunch) {
                NdRange grid = new NdRange(Math.min(perLaunch, strips - strip), 1, 1, 1);
                for (int stage = 0; stage < stages; stage += stagesPerLaunch) {
                    int[] range = {stage, Math.min(stages, stage + stagesPerLaunch)};
                    program.launch("diffuse_rows", grid, input, radii, spread, 16 * strip, range, scratch, output);
                }
            }
        }
        return output;
    }

    private void columnsByThomas(DeviceImage frame) {
        int vectors = NdRange.ceilDiv(workspace.shape().width(), 16);
        int cores = workspace.limits().computeUnits();
        int strips =
                workspace.allowsLongWork() ? cores * NdRange.ceilDiv(vectors, cores * MOST_STRIP_VECTORS) : vectors;
        int perStrip = NdRange.ceilDiv(vectors, strips);
        try (DeviceMemory carries = workspace.planes(1)) {
            NdRange grid = new NdRange(NdRange.ceilDiv(vectors, perStrip), 1, 1, 1);
            program.launch("diffuse_columns", grid, frame, radii, spread, perStrip, carries);
        }
    }
}
