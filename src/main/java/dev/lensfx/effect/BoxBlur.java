package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.Internal;
import dev.lensfx.internal.Setting;
import dev.lensfx.opencl.Grid;

/** The mean over a square, at a cost that does not grow with its size. */
public final class BoxBlur extends Effect {
    @Internal
    public static final Setting RADIUS =
            Setting.real("box", "RADIUS", 0, BlurMap.RADIUS.max(), Setting.NONE, "a box in place of the Gaussian");

    private final double radius;

    private BoxBlur(double radius) {
        this.radius = radius;
    }

    /** A square {@code 2 * radius + 1} pixels wide. The radius may be fractional. */
    public static BoxBlur of(double radius) {
        return new BoxBlur(RADIUS.check(radius));
    }

    @Override
    Frame render(Workspace work, Frame input) {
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
    int reach(Region whole) {
        return (int) Math.ceil(radius);
    }
}
