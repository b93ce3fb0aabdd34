package dev.lensfx.internal.effects;

import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Program;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.Grid;
import dev.lensfx.internal.pixels.Radii;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;

/** The mean over a square {@code 2 * radius + 1} pixels wide. */
public record BoxPasses(double radius) implements Passes {
    public static final Setting<Double> RADIUS =
            Setting.real("box", "RADIUS", 0, Radii.LARGEST, "a box in place of the Gaussian");

    /** Longer blocks would be too few to fill a GPU. */
    private static final int LONGEST_GPU_BLOCK = 32;

    /** For kernels/vector/short_box.cl, whose work-item keeps 21 KB of sums. */
    private static final int HALO = 48;

    private static final int ROWS = 8;
    private static final int STRIP = 480;

    public static Passes of(Values values) {
        return Mirrored.by(values, new BoxPasses(values.get(RADIUS)));
    }

    @Override
    public Frame render(Workspace work, Frame input) {
        if (radius == 0) {
            return input;
        }
        if (!work.usesImages() && 2 * (int) radius + 1 >= ROWS - 1 && radius < HALO) {
            return bothAtOnce(work, input);
        }
        Workspace turned = work.resized(
                /* width= */ work.shape().height(), /* height= */ work.shape().width());
        try (Frame half = columnsThenSwap(work, input, turned)) {
            return columnsThenSwap(turned, half, work);
        }
    }

    private Frame bothAtOnce(Workspace work, Frame input) {
        Grid grid = new Grid(
                Grid.parts(work.shape().width(), STRIP), Grid.parts(work.shape().height(), ROWS), 1, 1);
        return work.programPerPlane("short_box.cl", "ROWS=" + ROWS, "STRIP=" + STRIP, "HALO=" + HALO)
                .drawOn(grid, "box_both", input, (int) radius, (float) (radius % 1));
    }

    /** Sums run down columns only: there, neighbouring work-items and lanes touch neighbouring memory. */
    private Frame columnsThenSwap(Workspace from, Frame input, Workspace to) {
        Program program = from.program("box.cl");
        int reach = (int) radius;
        int length = Math.min(2 * reach + 1, from.usesImages() ? LONGEST_GPU_BLOCK : Integer.MAX_VALUE);
        try (Frame fromStart = from.frame();
                Frame toEnd = from.frame()) {
            int width = from.shape().width();
            int count = Grid.parts(from.shape().height(), length);

            program.reading(2L * length)
                    .launch("sum_blocks", program.grid(width, count), input, length, fromStart, toEnd);
            try (Frame columns = program.reading(6 + 2L * reach / length)
                    .draw("join_blocks", input, fromStart, toEnd, length, reach, (float) (radius - reach))) {
                Program swap = to.program("box.cl");
                return swap.drawOn(
                        swap.blocks(to.shape().width(), to.shape().height()),
                        "swap_axes",
                        columns,
                        from.shape().argument());
            }
        }
    }

    @Override
    public int reach(Region whole) {
        return (int) Math.ceil(radius);
    }

    @Override
    public int planes(int channels) {
        return 7 * channels + 1;
    }
}
