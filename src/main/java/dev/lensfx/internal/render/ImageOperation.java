package dev.lensfx.internal.render;

import dev.lensfx.effect.Light;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.colour.Alpha;
import dev.lensfx.internal.effects.lens.LensPasses;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.TiledRenderer;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.Pixels;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a job does to each picture. Several threads may call it at once. */
@FunctionalInterface
public interface ImageOperation {

    /** The length in pixels of the one row that a warm-up renders. A square would get a full grid of highlights. */
    int WARM_UP_WIDTH = 64;

    Image render(RenderContext context, RenderTarget target);

    /**
     * Renders for a file. What its format cannot hold joins the context's warnings, the metadata once it is written.
     */
    default Image renderForFile(RenderContext context, RenderTarget target) {
        Image result = render(context, target);
        if (!target.format().holdsAlpha() && !Alpha.isOpaque(result)) {
            context.warn(
                    target.format() + " has no alpha, so what is transparent turns black; use PNG or TIFF to keep it");
        }
        Metadata metadata = result.metadata();
        return result.withMetadata(metadata.withAncillary(metadata.ancillary().reportingTo(context::warn)));
    }

    /**
     * Does ahead of {@link #render} what needs neither a device nor the previous frame's result, and leaves it in the
     * context's input. A video's frames come in order. Calling it is optional.
     */
    default void prepare(RenderContext context) {}

    /** This operation, with {@code preparation} as its {@link #prepare}. It has no warm-up. */
    default ImageOperation preparingWith(Consumer<RenderContext> preparation) {
        ImageOperation operation = this;
        return new ImageOperation() {
            @Override
            public Image render(RenderContext context, RenderTarget target) {
                return operation.render(context, target);
            }

            @Override
            public void prepare(RenderContext context) {
                preparation.accept(context);
            }
        };
    }

    /**
     * Builds or loads the operation's kernels. That can run while the first picture is still being decoded.
     *
     * @param hasGainMap whether that picture is expected to have one
     */
    default void warmUp(Engine engine, boolean hasGainMap) {}

    /**
     * This operation, warming up by rendering a tiny picture with an effect that uses the same kernels. The picture has
     * no alpha, like most photos, unless the lens will carry a gain map there.
     */
    default ImageOperation warmingUpWith(Passes effect) {
        ImageOperation operation = this;
        return new ImageOperation() {
            @Override
            public Image render(RenderContext context, RenderTarget target) {
                return operation.render(context, target);
            }

            @Override
            public void prepare(RenderContext context) {
                operation.prepare(context);
            }

            @Override
            public void warmUp(Engine engine, boolean hasGainMap) {
                int channels = hasGainMap && effect instanceof LensPasses ? 4 : 3;
                Image tiny = Pixels.blank(WARM_UP_WIDTH, 1, channels, SampleType.UINT8);
                TiledRenderer.of(engine, tiny, effect, null, tiny.type()).run();
            }
        };
    }

    /** A circle of confusion for a warm-up. It has a near and a far field, so that the kernels of both run. */
    static CocMap warmUpCoc() {
        float[] radii = new float[WARM_UP_WIDTH];
        radii[0] = -1;
        radii[WARM_UP_WIDTH - 1] = 1;
        return CocMap.of(WARM_UP_WIDTH, 1, radii);
    }

    /**
     * Runs one effect on the context's picture. With a null {@code light}, the effect chooses between linear light and
     * the stored values.
     */
    static Image filter(RenderContext context, RenderTarget target, Passes effect, @Nullable Light light) {
        return new ColourPipeline(context, target, effect, light).run();
    }
}
