package dev.lensfx.internal.effects.diffusion;

import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Program;
import dev.lensfx.internal.engine.Shape;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.Grid;
import dev.lensfx.internal.opencl.Memory;

/** The launches of one step of {@link DiffusionPasses}: every row, then every column. */
final class DiffusionSolver {
    private static final int MOST_JOINTS = 256;
    /** A full group then has 2 columns, which are 32 bytes of an image: the least that a GPU's memory delivers. */
    private static final int JOINTS_A_COLUMN = 128;

    private static final int MOST_STRIP_VECTORS = 64;

    /** A stage takes up to 400 turns of a loop. */
    private static final int SHORT_WORK_STAGES = 128;

    private final Workspace work;
    private final Program program;
    private final Memory radii;
    private final float spread;

    /** {@code spread} times a radius squared is the conductivity. */
    DiffusionSolver(Workspace work, Memory radii, float spread) {
        this.work = work;
        this.program =
                work.program("diffusion.cl", "MOST_JOINTS=" + MOST_JOINTS, "MOST_STRIP_VECTORS=" + MOST_STRIP_VECTORS);
        this.radii = radii;
        this.spread = spread;
    }

    Frame step(Frame input, boolean rowsOnly) {
        Frame rows = work.usesImages() ? byCyclicReduction(input, false) : rowsByThomas(input);
        if (rowsOnly) {
            return rows;
        }
        if (work.usesImages()) {
            try (rows) {
                return byCyclicReduction(rows, true);
            }
        }
        columnsByThomas(rows);
        return rows;
    }

    /** How groups of {@code joints} work-items share lines: so many abreast, and each a chunk of pixels. */
    private record Split(int joints, int abreast, int groups, int chunk) {
        long pixels() {
            return (long) groups * chunk * joints;
        }
    }

    private Split split(boolean alongY) {
        Shape shape = work.shape();
        int length = alongY ? shape.height() : shape.width();
        int lines = alongY ? shape.width() : shape.height();
        int joints = Math.min(
                !alongY && length <= 1024 ? 64 : MOST_JOINTS,
                Integer.highestOneBit(program.kernel("diffuse_lines").workGroupLimit()));
        int abreast = alongY ? Math.max(1, joints / JOINTS_A_COLUMN) : 1;
        return new Split(joints, abreast, Grid.parts(lines, abreast), Grid.parts(length, joints / abreast));
    }

    private Frame byCyclicReduction(Frame input, boolean alongY) {
        Split split = split(alongY);
        // One size for both directions, so that they use the same buffers.
        long pixels = Math.max(split.pixels(), split(!alongY).pixels());
        Frame output = work.frame();
        try (Memory base = work.buffer(16 * pixels);
                Memory shares = work.buffer(8 * pixels)) {
            Grid grid = new Grid(split.joints(), split.groups(), split.joints(), 1);
            program.launch(
                    "diffuse_lines",
                    grid,
                    input,
                    radii,
                    spread,
                    alongY,
                    split.abreast(),
                    split.chunk(),
                    base,
                    shares,
                    output);
        }
        return output;
    }

    private Frame rowsByThomas(Frame input) {
        int strips = Grid.parts(work.shape().height(), 16);
        int stages = 2 * Grid.parts(work.shape().width(), 16);
        int stagesPerLaunch = work.allowsLongWork() ? stages : SHORT_WORK_STAGES;
        // A few strips a launch, so that they all reuse one scratch buffer that stays in the cache.
        int perLaunch = Math.min(strips, 4 * work.limits().computeUnits());
        long stripBytes = 16L * Float.BYTES * (Shape.padded(work.shape().width()) + 16) * (work.channels() + 1);
        Frame output = work.frame();
        try (Memory scratch = work.buffer(perLaunch * stripBytes)) {
            for (int strip = 0; strip < strips; strip += perLaunch) {
                Grid grid = new Grid(Math.min(perLaunch, strips - strip), 1, 1, 1);
                for (int stage = 0; stage < stages; stage += stagesPerLaunch) {
                    int[] range = {stage, Math.min(stages, stage + stagesPerLaunch)};
                    program.launch("diffuse_rows", grid, input, radii, spread, 16 * strip, range, scratch, output);
                }
            }
        }
        return output;
    }

    private void columnsByThomas(Frame frame) {
        int vectors = Grid.parts(work.shape().width(), 16);
        int cores = work.limits().computeUnits();
        int strips = work.allowsLongWork() ? cores * Grid.parts(vectors, cores * MOST_STRIP_VECTORS) : vectors;
        int perStrip = Grid.parts(vectors, strips);
        try (Memory carries = work.planes(1)) {
            Grid grid = new Grid(Grid.parts(vectors, perStrip), 1, 1, 1);
            program.launch("diffuse_columns", grid, frame, radii, spread, perStrip, carries);
        }
    }
}
