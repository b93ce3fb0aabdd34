package dev.lensfx.internal.effects;

import dev.lensfx.effect.HexagonBlur;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.NdRange;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pane;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A hexagonal blur from three skewed box blurs (White and Barré-Brisebois, 2011).
 *
 * @param coc null for one radius everywhere
 * @param radius the largest radius, in pixels from the centre to a corner
 */
public record HexagonPasses(
        @Nullable CocMap coc, double radius, double angle, double brightness, int passes, HexagonBlur.Stage stage)
        implements Passes {
    public static final Setting<Double> BRIGHTNESS = Setting.number(
                    "brightness", "B", -1, 1, "hexagon: above 0 lights stand out, below 0 shadows do")
            .orElse(0.0);

    public static final Setting<Integer> PASSES = Setting.integer(
                    "passes", "2|3", 2, 3, "hexagon: 2 writes two images at once; the picture is the same")
            .orElse(2);

    public static final List<Setting<?>> SETTINGS = List.of(BRIGHTNESS, CommonSettings.ANGLE, PASSES);

    /** With one radius for all. */
    public static final List<Setting<?>> EVEN_SETTINGS = Setting.join(SETTINGS, List.of(CommonSettings.BORDER));

    public static HexagonPasses of(CocMap blur, SettingValues values) {
        return of(blur, blur.largestRadius(), values, HexagonBlur.Stage.RESULT);
    }

    public static Passes of(double radius, SettingValues values) {
        return MirroredBorder.by(values, of(null, CocMap.RADIUS.check(radius), values, HexagonBlur.Stage.RESULT));
    }

    public static HexagonPasses of(
            @Nullable CocMap blur, double radius, SettingValues values, HexagonBlur.Stage stage) {
        return new HexagonPasses(
                blur, radius, values.get(CommonSettings.ANGLE), values.get(BRIGHTNESS), values.get(PASSES), stage);
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        return radius == 0 ? input : new HexagonLaunches(workspace, this).render(input);
    }

    /**
     * A line has a width and soft ends. Under a mask, the second pass may read pixels with a longer line than its own.
     */
    @Override
    public int reach(Region whole) {
        return (int) Math.ceil(radius * (coc == null ? 1 : 2)) + 6;
    }

    @Override
    public boolean dithers() {
        return radius > 0;
    }

    @Override
    public boolean keepsEmission() {
        return brightness == 0;
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        return (brightness == 0 ? 4 : 5) * channels + 1;
    }

    @Override
    public Passes in(Pane pane) {
        return coc == null ? this : new HexagonPasses(pane.of(coc), radius, angle, brightness, passes, stage);
    }

    private static final class HexagonLaunches {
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
            String[] macros = {
                "MASKED=" + (blur == null ? 0 : 1), "ROWS=" + rows, "SOFTNESS=" + HexagonLine.SOFTNESS + "f"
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
            return new PowerCurve(workspace)
                    .around(this::blur, input, power, blur == null ? null : workspace.radii(blur));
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
         * The second line is summed twice, and an upright one is the cheapest. With one radius the lines commute, so
         * they are numbered to put an upright one second.
         */
        private double firstAngle() {
            boolean commute = settings.coc() == null && settings.stage() == HexagonBlur.Stage.RESULT;
            return commute && settings.angle() % 60 == 0 ? (settings.angle() % 120 == 0 ? 240 : 60) : settings.angle();
        }

        private HexagonLine line(int index) {
            return new HexagonLine(firstAngle() + 120 * index, settings.radius(), settings.coc() != null, rows);
        }
    }
}
