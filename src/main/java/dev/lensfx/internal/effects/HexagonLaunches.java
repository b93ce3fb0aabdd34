package dev.lensfx.internal.effects;

import dev.lensfx.effect.HexagonBlur;
import dev.lensfx.internal.engine.DeviceImage;
import dev.lensfx.internal.engine.KernelLauncher;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.NdRange;
import dev.lensfx.internal.pixels.CocMap;

/** The launches of {@link HexagonPasses}. */
final class HexagonLaunches {
    private final Workspace workspace;
    private final HexagonPasses settings;
    private final KernelLauncher program;
    private final int rows;
    private final NdRange grid;
    private final Object radii;

    HexagonLaunches(Workspace workspace, HexagonPasses settings) {
        CocMap blur = settings.coc();
        // With one radius for all, the rows of a work-item share their reads. The image set takes fewer rows, since
        // each holds a sum for every channel.
        this.rows = blur != null
                ? 1
                : workspace.usesImages() ? 4 : workspace.allowsLongWork() ? 2 * workspace.sumsInRegisters() : 8;
        String[] macros = {"MASKED=" + (blur == null ? 0 : 1), "ROWS=" + rows, "SOFTNESS=" + HexagonLine.SOFTNESS + "f"
        };
        this.workspace = workspace;
        this.settings = settings;
        this.program = blur == null
                ? workspace.programPerPlane("hexagon.cl", macros)
                : workspace.program("hexagon.cl", macros);
        this.grid = program.blocks(
                workspace.shape().width(), NdRange.ceilDiv(workspace.shape().height(), rows));
        // Without a mask the kernels do not read the radii, and any buffer will do.
        this.radii = blur == null ? line(0) : workspace.radii(blur);
    }

    DeviceImage render(DeviceImage input) {
        if (settings.brightness() == 0) {
            return blur(input);
        }
        CocMap blur = settings.coc();
        float power = (float) Math.pow(10, settings.brightness());
        return new PowerCurve(workspace).around(this::blur, input, power, blur == null ? null : workspace.radii(blur));
    }

    private DeviceImage blur(DeviceImage input) {
        KernelLauncher lines = program.reading((long) (12 * settings.radius()));
        DeviceImage first = workspace.image();
        try (DeviceImage second = workspace.image()) {
            try (DeviceImage soft = soften(input)) {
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
    private DeviceImage soften(DeviceImage input) {
        if (settings.coc() != null) {
            return program.draw("soften", input, radii);
        }
        Stencil filter = Stencil.softening(0.25 * Math.max(0, Math.min(1, (settings.radius() - 4) / 8)), rows);
        return program.drawOn(grid, "one_target", input, radii, filter, false, input);
    }

    /**
     * The second line is summed twice, and an upright one is the cheapest. With one radius the lines commute, so they
     * are numbered to put an upright one second.
     */
    private double firstAngle() {
        boolean commute = settings.coc() == null && settings.stage() == HexagonBlur.Stage.RESULT;
        return commute && settings.angle() % 60 == 0 ? (settings.angle() % 120 == 0 ? 240 : 60) : settings.angle();
    }

    private HexagonLine line(int index) {
        return new HexagonLine(firstAngle() + 120 * index, settings.radius(), settings.coc() != null, rows);
    }
}
