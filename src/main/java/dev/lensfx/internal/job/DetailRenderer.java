package dev.lensfx.internal.job;

import dev.lensfx.effect.Light;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.colour.GainInAlpha;
import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.effects.lens.LensPasses;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.engine.GainWeightedPasses;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.TiledRenderer;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.job.verbs.BlurMethods;
import dev.lensfx.internal.job.verbs.DofPasses;
import dev.lensfx.internal.job.verbs.FileOptions;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.GainMap;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.preview.CocViews;
import dev.lensfx.internal.preview.Drawing;
import dev.lensfx.internal.render.DevicePool;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderInput;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.job.BlurMethod;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Renders parts of one job's result at full size, for a view that is zoomed in. They are the pixels of the saved
 * picture. What has been rendered is kept, so a pan renders only what it uncovers.
 */
final class DetailRenderer {
    /** What has been rendered is tracked in squares of this side, in pixels. */
    private static final int CELL = 32;

    private final JobSpec job;
    private final RenderInput input;
    private final DownloadListener downloads;
    private final BitSet renderedCells = new BitSet();
    private @Nullable Passes passes;
    private @Nullable Engine engine;
    private @Nullable TiledRenderer renderer;
    private @Nullable Image canvas;

    /** The input's depth must have been read. */
    DetailRenderer(JobSpec job, RenderInput input, DownloadListener downloads) {
        this.job = job.without(FileOptions.BITS);
        this.input = input;
        this.downloads = downloads;
    }

    /** With 8 bits a sample, and without a gain map. */
    Image result(Region part, DevicePool devices, DoubleConsumer progress) {
        Image picture = input.picture();
        Metadata metadata = picture.metadata();
        RenderContext context = new RenderContext(input).withProgress(progress);
        boolean plain = picture.type() != SampleType.FLOAT && !metadata.isHdr();
        if (plain || gainInAlpha() != null) {
            Passes effect = passes();
            canvas = devices.run(context, device -> renderMissing(device, effect, part, progress));
            Image cropped = Drawing.cropped(canvas, part);
            return plain ? cropped : GainInAlpha.photoOf(cropped);
        }
        if (canvas == null) {
            // Any other HDR picture is converted on the host before and after its blur, and only as a whole.
            canvas = job.operation(downloads)
                    .render(context, new RenderTarget(devices, ImageFormat.PNG, SampleType.UINT8));
        }
        return Drawing.cropped(canvas, part);
    }

    /** The photo tinted by its near and far field. */
    Image zones(Region part) {
        CocMap whole = Objects.requireNonNull(passes().coc());
        return CocViews.preview(
                Drawing.toSrgb(Drawing.cropped(input.picture(), part)),
                CocMap.adopt(Drawing.cropped(whole.radii(), part), whole.min(), whole.max(), whole.maskRadius()));
    }

    private Passes passes() {
        if (passes == null) {
            passes = DofPasses.of(job.values(), downloads, new RenderContext(input));
        }
        return passes;
    }

    private Light light() {
        return job.values().getOr(FileOptions.LIGHT, Light.LINEAR);
    }

    /** Null unless the photo has a gain map that the lens can blur along with it. */
    private @Nullable GainInAlpha gainInAlpha() {
        GainMap map = input.picture().metadata().gainMap();
        boolean suits = map != null
                && light() == Light.LINEAR
                && job.values().get(BlurMethods.METHOD) == BlurMethod.LENS
                && GainInAlpha.suits(input.picture(), map);
        return map != null && suits ? new GainInAlpha(map) : null;
    }

    /** The steps that {@code ColourPipeline} takes for such a photo. */
    private TiledRenderer rendererFor(Engine device, Passes effect) {
        Image picture = input.picture();
        GainInAlpha packing = gainInAlpha();
        if (packing == null || !(effect instanceof LensPasses lens)) {
            return TiledRenderer.of(device, picture, effect, light(), SampleType.UINT8);
        }
        Passes weighted = new GainWeightedPasses(
                TiledRenderer.Step.on(picture, lens.withoutHighlights(), true).effect(), (float) packing.span(), (float)
                        packing.stopsPerAlpha());
        return new TiledRenderer(
                device, packing.pack(picture), List.of(new TiledRenderer.Step(weighted, true)), SampleType.UINT8);
    }

    private Image renderMissing(Engine device, Passes effect, Region part, DoubleConsumer progress) {
        Image picture = input.picture();
        if (renderer == null || !device.equals(engine)) {
            renderer = rendererFor(device, effect);
            engine = device;
            canvas = null;
            renderedCells.clear();
        }
        int columns = (picture.width() + CELL - 1) / CELL;
        IntSummaryStatistics xs = new IntSummaryStatistics();
        IntSummaryStatistics ys = new IntSummaryStatistics();
        for (int y = part.y() / CELL; y * CELL < part.y() + part.height(); y++) {
            for (int x = part.x() / CELL; x * CELL < part.x() + part.width(); x++) {
                if (!renderedCells.get(y * columns + x)) {
                    xs.accept(x);
                    ys.accept(y);
                }
            }
        }
        if (canvas != null && xs.getCount() == 0) {
            return canvas;
        }
        int left = xs.getMin() * CELL;
        int top = ys.getMin() * CELL;
        Region missing = new Region(
                left,
                top,
                Math.min(picture.width(), (xs.getMax() + 1) * CELL) - left,
                Math.min(picture.height(), (ys.getMax() + 1) * CELL) - top);
        Image rendered = renderer.run(missing, progress);
        for (int y = ys.getMin(); y <= ys.getMax(); y++) {
            renderedCells.set(y * columns + xs.getMin(), y * columns + xs.getMax() + 1);
        }
        return rendered;
    }
}
