package dev.lensfx.internal.effects.diffusion;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.engine.DepthOfField;
import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import java.util.List;

/** Some steps of heat diffusion. */
public record DiffusionPasses(BlurMap blur, int steps, boolean rowsOnly) implements DepthOfField {
    public static final Setting<Integer> STEPS = Setting.whole(
                    "steps", "N", 1, 16, "diffusion: 1 is the classic solve, more are rounder")
            .orElse(3);

    public static final List<Setting<?>> SETTINGS = List.of(STEPS);

    public static DiffusionPasses of(BlurMap blur, Values values) {
        return new DiffusionPasses(blur, values.get(STEPS), false);
    }

    @Override
    public Frame render(Workspace work, Frame input) {
        if (blur.largestRadius() == 0) {
            return input;
        }
        DiffusionSolver solver = new DiffusionSolver(work, work.radii(blur), 1f / (8 * steps));
        Frame frame = solver.step(input, rowsOnly);
        for (int step = 1; step < steps; step++) {
            try (Frame previous = frame) {
                frame = solver.step(previous, rowsOnly);
            }
        }
        return frame;
    }

    /** The blur has no end, but one step falls by e every radius / √8 pixels, and more steps fall faster. */
    @Override
    public int reach(Region whole) {
        return (int) Math.ceil(blur.largestRadius() * (steps == 1 ? 6 : 4));
    }

    @Override
    public int planes(int channels) {
        return 3 * channels + 8;
    }
}
