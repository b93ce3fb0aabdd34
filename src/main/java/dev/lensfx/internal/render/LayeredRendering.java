package dev.lensfx.internal.render;

import dev.lensfx.effect.Light;
import dev.lensfx.image.Image;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.formats.ExrLayers;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.lens.LensPasses;
import dev.lensfx.internal.pixels.AncillaryData;
import dev.lensfx.internal.pixels.ExrLayer;
import dev.lensfx.internal.pixels.ExrSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Renders an EXR's picture together with its other eyes and passes. */
public final class LayeredRendering {
    private LayeredRendering() {}

    /** The same effect for every eye. With a null {@code light}, the effect chooses. */
    public static Rendering of(RenderContext context, Passes effect, @Nullable Light light) {
        return of(context, effect, light, null, eye -> effect);
    }

    /**
     * A preview, a part, or a file of another format has no layers.
     *
     * @param wanted the passes, as in {@link ExrLayers#LAYERS}
     * @param effectFor the effect for another eye. Passes take their view's, without what adds light or grain
     */
    public static Rendering of(
            RenderContext context,
            Passes effect,
            @Nullable Light light,
            @Nullable String wanted,
            Function<ExrLayer, Passes> effectFor) {
        Rendering picture = ColourPipeline.of(context, effect, light);
        RenderTarget target = context.target();
        if (target.preview() != null) {
            return picture;
        }
        // A result in memory may yet be written as an EXR.
        List<ExrLayer> layers = target.format() == ImageFormat.EXR || target.format() == RenderTarget.IN_MEMORY
                ? ExrLayers.read(context.picture(), wanted)
                : List.of();
        if (wanted != null && layers.stream().allMatch(ExrLayer::isEye)) {
            context.warn(
                    ExrLayers.LAYERS,
                    " does nothing: it needs an EXR with colour passes or mattes, and an EXR as the output");
        }
        if (layers.isEmpty()) {
            return picture;
        }
        RenderTarget again = new RenderTarget(target.devices(), target.format(), target.type());
        Scene scene = context.scene();
        Map<String, Passes> byView = new HashMap<>();
        layers.stream()
                .filter(ExrLayer::isEye)
                .forEach(eye -> byView.computeIfAbsent(eye.view(), view -> effectFor.apply(eye)));
        List<Rendering> renderings = new ArrayList<>();
        for (ExrLayer layer : layers) {
            Passes own = byView.getOrDefault(layer.view(), effect);
            Scene ofLayer = new Scene(scene.name(), layer.picture(), scene.maps(), scene.frame(), null);
            renderings.add(ColourPipeline.of(
                    new RenderContext(ofLayer, again, context.remarks()),
                    !layer.isEye() && own instanceof LensPasses lens
                            ? lens.withoutHighlights().withoutGrain()
                            : own,
                    light));
        }
        context.note("layers", String.valueOf(layers.size() + 1));
        return (part, progress) -> {
            List<ExrLayer> done = new ArrayList<>();
            DoubleConsumer overall =
                    share -> progress.accept(part == null ? (done.size() + share) / (layers.size() + 1) : share);
            while (part == null && done.size() < layers.size()) {
                done.add(
                        layers.get(done.size()).with(renderings.get(done.size()).render(null, overall)));
            }
            Image result = picture.render(part, overall);
            AncillaryData data = result.metadata().ancillary();
            ExrSource source = data.exr();
            return source == null
                    ? result
                    : result.withMetadata(
                            result.metadata().withAncillary(data.withExr(source.with(done), data.overscan())));
        };
    }
}
