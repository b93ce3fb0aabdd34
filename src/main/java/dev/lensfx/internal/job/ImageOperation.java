package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.Engine;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.TiledRenderer;
import dev.lensfx.internal.lens.LensPasses;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.Rendering;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a verb does to each scene. Several threads may use it at once.
 *
 * @param warmUpEffect uses the same kernels; null if the verb has none
 */
record ImageOperation(Function<RenderContext, Rendering> prepare, Supplier<@Nullable Passes> warmUpEffect) {
    ImageOperation(Function<RenderContext, Rendering> prepare, @Nullable Passes warmUpEffect) {
        this(prepare, () -> warmUpEffect);
    }

    /** The length in pixels of the one row that a warm-up renders. A square would get a full grid of highlights. */
    private static final int WARM_UP_WIDTH = 64;

    /**
     * Builds or loads the kernels, by rendering a tiny picture. It has no alpha, like most photos, unless the lens will
     * carry a gain map there.
     */
    void warmUp(Engine engine, boolean hasGainMap) {
        Passes effect = warmUpEffect.get();
        if (effect != null) {
            int channels = hasGainMap && effect instanceof LensPasses ? 4 : 3;
            Image tiny = Pixels.blank(WARM_UP_WIDTH, 1, channels, SampleType.UINT8);
            TiledRenderer.of(tiny, effect, null, tiny.type()).run(engine);
        }
    }

    /** A circle of confusion for a warm-up. It has a near and a far field, so that the kernels of both run. */
    static CocMap warmUpCoc() {
        float[] radii = new float[WARM_UP_WIDTH];
        radii[0] = -1;
        radii[WARM_UP_WIDTH - 1] = 1;
        return CocMap.of(WARM_UP_WIDTH, 1, radii);
    }
}
