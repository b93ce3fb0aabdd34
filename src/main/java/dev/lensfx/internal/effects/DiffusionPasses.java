package dev.lensfx.internal.effects;

import dev.lensfx.internal.device.DepthOfFieldPasses;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pane;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;

/** Some steps of heat diffusion. */
public record DiffusionPasses(CocMap coc, int steps, boolean rowsOnly) implements DepthOfFieldPasses {
    public static final Setting<Integer> STEPS = Setting.integer(
                    "steps", "N", 1, 16, "diffusion: 1 is the classic solve, more are rounder")
            .orElse(3);

    public static final List<Setting<?>> SETTINGS = List.of(STEPS);

    public static DiffusionPasses of(CocMap blur, SettingValues values) {
        return new DiffusionPasses(blur, values.get(STEPS), false);
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        if (coc.largestRadius() == 0) {
            return input;
        }
        DiffusionSolver solver = new DiffusionSolver(workspace, workspace.radii(coc), 1f / (8 * steps));
        DeviceImage frame = solver.step(input, rowsOnly);
        for (int step = 1; step < steps; step++) {
            try (DeviceImage previous = frame) {
                frame = solver.step(previous, rowsOnly);
            }
        }
        return frame;
    }

    /**
     * The response is infinite, so it is cut off. After one step it falls by a factor of e every radius / √8 pixels;
     * after more steps it falls faster.
     */
    @Override
    public int reach(Region whole) {
        return (int) Math.ceil(coc.largestRadius() * (steps == 1 ? 6 : 4));
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        return 3 * channels + 8;
    }

    @Override
    public Passes in(Pane pane) {
        return new DiffusionPasses(pane.of(coc), steps, rowsOnly);
    }
}
