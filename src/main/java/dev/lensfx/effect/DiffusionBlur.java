package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.Internal;
import dev.lensfx.internal.Setting;

/**
 * Depth of field by heat diffusion: a soft blur whose cost does not depend on its radius. Sharp things neither leak
 * into the blur nor take any of it, but a blurred foreground keeps its outline and lights do not open into bokeh.
 */
public final class DiffusionBlur extends Effect {
    @Internal
    public static final Setting STEPS =
            Setting.whole("steps", "N", 1, 16, 3, "diffusion: 1 is the classic solve, more are rounder");

    private final BlurMap blur;
    private final int steps;
    private final boolean rowsOnly;

    private DiffusionBlur(BlurMap blur, int steps, boolean rowsOnly) {
        this.blur = blur;
        this.steps = steps;
        this.rowsOnly = rowsOnly;
    }

    /** Blurs each pixel by its radius in the map. */
    public static DiffusionBlur of(BlurMap blur) {
        return new DiffusionBlur(blur, (int) STEPS.fallback(), false);
    }

    /** How often the rows and columns are solved. One step has a peaked blur; each further one costs as much again. */
    public DiffusionBlur steps(int count) {
        return new DiffusionBlur(blur, STEPS.check(count), rowsOnly);
    }

    /** Leaves out the solves down the columns, to show how the method works. */
    public DiffusionBlur rowsOnly() {
        return new DiffusionBlur(blur, steps, true);
    }

    @Override
    Frame render(Workspace work, Frame input) {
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
    int reach(Region whole) {
        return (int) Math.ceil(blur.largestRadius() * (steps == 1 ? 6 : 4));
    }

    @Override
    Light light() {
        return Light.LINEAR;
    }

    @Override
    void checkFits(int width, int height) {
        DepthOfField.checkFits(blur, width, height);
    }
}
