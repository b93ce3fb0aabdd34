package dev.lensfx.internal.effects.hexagon;

import dev.lensfx.effect.HexagonBlur;
import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Program;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.Grid;

/** The launches of {@link HexagonPasses}. */
final class HexagonLaunches {
    private final Workspace work;
    private final HexagonPasses settings;
    private final Program program;
    private final Grid grid;
    private final Object radii;

    HexagonLaunches(Workspace work, HexagonPasses settings) {
        BlurMap blur = settings.blur();
        // With one radius for all, the rows of a work-item share their reads. An image's rows have four sums each.
        int rows = blur != null ? 1 : work.usesImages() ? 4 : Stencil.MOST_ROWS;
        String[] macros = {"MASKED=" + (blur == null ? 0 : 1), "ROWS=" + rows, "SOFTNESS=" + HexagonLine.SOFTNESS + "f"
        };
        this.work = work;
        this.settings = settings;
        this.program = blur == null ? work.programPerPlane("hexagon.cl", macros) : work.program("hexagon.cl", macros);
        this.grid = program.blocks(work.shape().width(), Grid.parts(work.shape().height(), rows));
        // Without a mask the kernels do not read the radii, and any buffer will do.
        this.radii = blur == null ? line(0) : work.radii(blur);
    }

    Frame render(Frame input) {
        if (settings.brightness() == 0) {
            return blur(input);
        }
        BlurMap blur = settings.blur();
        float power = (float) Math.pow(10, settings.brightness());
        return new Brightness(work).around(this::blur, input, power, blur == null ? null : work.radii(blur));
    }

    private Frame blur(Frame input) {
        Program lines = program.reading((long) (12 * settings.radius()));
        Frame first = work.frame();
        try (Frame second = work.frame()) {
            try (Frame soft = soften(input)) {
                if (settings.passes() == 2) {
                    lines.launch("both_targets", grid, soft, radii, line(0), line(1), first, second);
                } else {
                    lines.launch("one_target", grid, soft, radii, line(0), false, input, first);
                    lines.launch("one_target", grid, soft, radii, line(1), true, first, second);
                }
            }
            if (settings.stage() == HexagonBlur.Stage.FIRST_TARGET) {
                return first;
            }
            try (first) {
                return settings.stage() == HexagonBlur.Stage.SECOND_TARGET
                        ? program.draw("halve", second)
                        : lines.drawOn(grid, "join_rhombi", first, second, radii, line(1), line(2));
            }
        }
    }

    /** See {@code soften} in kernels/common/hexagon.cl. */
    private Frame soften(Frame input) {
        if (settings.blur() != null) {
            return program.draw("soften", input, radii);
        }
        Stencil filter = Stencil.softening(0.25 * Math.max(0, Math.min(1, (settings.radius() - 4) / 8)));
        return program.drawOn(grid, "one_target", input, radii, filter, false, input);
    }

    private HexagonLine line(int index) {
        return new HexagonLine(settings.angle() + 120 * index, settings.radius(), settings.blur() != null);
    }
}
