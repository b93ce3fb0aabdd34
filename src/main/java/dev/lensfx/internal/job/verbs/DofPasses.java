package dev.lensfx.internal.job.verbs;

import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.effects.lens.LensPasses;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.setting.SettingValues;

/** The passes of {@code dof} for one still picture, for a caller that runs them itself on a part of the picture. */
public final class DofPasses {
    private DofPasses() {}

    /** Computes the circle of confusion of the whole picture. */
    public static Passes of(SettingValues values, DownloadListener downloads, RenderContext context) {
        Passes passes = BlurMethods.passes(values).apply(new CocOptions(values, downloads).coc(context));
        return passes instanceof LensPasses lens ? lens.forFrame(context.seed(), context.scale()) : passes;
    }
}
