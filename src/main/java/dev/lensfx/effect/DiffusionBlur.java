package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.effects.DiffusionPasses;
import dev.lensfx.internal.setting.SettingValues;

/**
 * Depth of field by heat diffusion: a soft blur whose cost does not depend on its radius. Sharp things neither leak
 * into the blur nor take any of it, but a blurred foreground keeps its outline and lights do not open into bokeh.
 */
public final class DiffusionBlur extends Effect {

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
        return new DiffusionBlur(blur, SettingValues.NONE.get(DiffusionPasses.STEPS), false);
    }

    /** How often the rows and columns are solved. One step has a peaked blur; each further one costs as much again. */
    public DiffusionBlur steps(int count) {
        return new DiffusionBlur(blur, DiffusionPasses.STEPS.check(count), rowsOnly);
    }

    /** Leaves out the solves down the columns, to show how the method works. */
    public DiffusionBlur rowsOnly() {
        return new DiffusionBlur(blur, steps, true);
    }

    @Override
    Passes passes() {
        return new DiffusionPasses(blur.coc(), steps, rowsOnly);
    }

    @Override
    String settings() {
        return blur + ", steps=" + steps + (rowsOnly ? ", rows only" : "");
    }
}
