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

    public static Passes of(Values values) {
        return Mirrored.by(values, new BoxPasses(values.get(RADIUS)));
    }

    @Override
    public Frame render(Workspace work, Frame input) {
        if (radius == 0) {
            return input;
        }
        Workspace turned = work.resized(
                /* width= */ work.shape().height(), /* height= */ work.shape().width());
        try (Frame half = columnsThenSwap(work, input, turned)) {
            return columnsThenSwap(turned, half, work);
        }
    }

    /** Sums run down columns only: there, neighbouring work-items and lanes touch neighbouring memory. */
    private Frame columnsThenSwap(Workspace from, Frame input, Workspace to) {
        Program program = from.program("box.cl");
        int reach = (int) radius;
        int length = 2 * reach + 1;
        try (Frame fromStart = from.frame();
                Frame toEnd = from.frame()) {
            int width = from.shape().width();
            int count = Grid.parts(from.shape().height(), length);
            // A long box has few blocks, too few to fill the rows of the usual group.
            Grid blocks = from.usesImages() ? new Grid(width, count, 64, 1) : program.grid(width, count);
            program.reading(2L * length).launch("sum_blocks", blocks, input, length, fromStart, toEnd);
            try (Frame columns =
                    program.draw("join_blocks", input, fromStart, toEnd, reach, (float) (radius - reach))) {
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
