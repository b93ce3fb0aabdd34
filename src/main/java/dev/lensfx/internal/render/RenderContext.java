package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.MaskImage;
import dev.lensfx.internal.device.TiledRenderer;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.job.Length;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One render as a verb sees it: the scene at the size in which it is rendered, the target, and what is said. */
public record RenderContext(Scene scene, RenderTarget target, Remarks remarks) {

    public RenderContext {
        scene.maps().warn(remarks);
    }

    public Frame frame() {
        return scene.frame();
    }

    /** The picture at the size in which it is rendered. */
    public Image picture() {
        PreviewScaler preview = target.preview();
        return preview == null ? scene.picture() : preview.of(scene.picture());
    }

    /** The rendered size over the full size: below 1 in a preview, and else 1. Settings count full-size pixels. */
    public double scale() {
        return (double) longerSide(picture()) / longerSide(scene.picture());
    }

    /** Converts a setting's length to pixels of {@link #picture}. A percentage is of the longer side. */
    public double pixels(Length length) {
        return scale() * length.of(longerSide(scene.picture()));
    }

    private static int longerSide(Image picture) {
        return Math.max(picture.width(), picture.height());
    }

    /** The same focus, with its disparity map scaled to the size of {@link #picture}. */
    public FocalPlane atRenderSize(FocalPlane focus) {
        PreviewScaler preview = target.preview();
        return preview == null ? focus : preview.of(focus, picture());
    }

    /** The scene's mask or alpha matte, scaled to {@link #picture}. */
    public MaskImage fitted(@Nullable Image map) {
        return MaskImage.of(Objects.requireNonNull(map, "map")).fitTo(picture());
    }

    public void note(String name, String text) {
        remarks.note(name, text);
    }

    public void warn(Object... parts) {
        remarks.warn(parts);
    }

    /** Renders on the target's devices. */
    public Image run(TiledRenderer renderer, Region part, DoubleConsumer progress) {
        return target.devices()
                .run(
                        remarks,
                        frame().count() - frame().index(),
                        (engine, halvings) -> renderer.run(engine, part, halvings, progress));
    }

    public Image run(TiledRenderer renderer) {
        return run(renderer, renderer.whole(), share -> {});
    }
}
