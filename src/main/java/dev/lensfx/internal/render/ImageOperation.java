package dev.lensfx.internal.render;

import dev.lensfx.effect.Light;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.TiledRenderer;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pixels;
import org.jspecify.annotations.Nullable;

/** What to make of each picture. */
@FunctionalInterface
public interface ImageOperation {

    /** The side of the picture on which a work rehearses. */
    int WARM_UP_SIDE = 2;

    Image render(RenderContext context, RenderTarget target);

    /** Has the device load the work's kernels, which it can do while the first picture is still being decoded. */
    default void warmUp(Engine engine) {}

    /** This work, rehearsing with an effect that needs the same kernels. Most pictures are opaque, so that one is. */
    default ImageOperation warmingUpWith(Passes effect) {
        ImageOperation whole = this;
        return new ImageOperation() {
            @Override
            public Image render(RenderContext context, RenderTarget target) {
                return whole.render(context, target);
            }

            @Override
            public void warmUp(Engine engine) {
                Image tiny = Pixels.blank(WARM_UP_SIDE, WARM_UP_SIDE, 3, SampleType.UINT8);
                TiledRenderer.of(engine, tiny, effect, null, tiny.type()).run();
            }
        };
    }

    /** For a rehearsal: a blur on either side of the focus. */
    static CocMap warmUpCoc() {
        return CocMap.of(WARM_UP_SIDE, WARM_UP_SIDE, new float[] {-1, 0, 0, 1});
    }

    /** The take's picture through one effect, in the given light or else in the effect's own. */
    static Image filter(RenderContext context, RenderTarget target, Passes effect, @Nullable Light light) {
        return new ColourPipeline(context, target, effect, light).run();
    }
}
