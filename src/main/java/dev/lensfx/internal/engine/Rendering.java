package dev.lensfx.internal.engine;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.opencl.DeviceFailure;
import dev.lensfx.internal.pixels.Pixels;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;

/**
 * One picture through some effects: upload, the steps with any change of light between them, download; tile by tile.
 */
public final class Rendering {
    /** An effect, and whether it works in linear light or on gamma-encoded values. */
    public record Step(Passes effect, boolean linear) {
        /** Throws unless the effect fits the picture. Floats are linear light, whatever is asked. */
        public static Step on(Image source, Passes effect, boolean linear) {
            effect.checkFits(source.width(), source.height());
            return new Step(Matted.around(effect.fittedTo(source)), linear || source.type() == SampleType.FLOAT);
        }
    }

    private static final int MOST_ATTEMPTS = 5;

    private final Engine engine;
    private final Image source;
    private final List<Step> steps;
    private final Region whole;
    private final Image result;
    private final List<Passes> smoothing = new ArrayList<>();

    public Rendering(Engine engine, Image source, List<Step> steps, SampleType type) {
        int channels = source.channels();
        for (Step step : steps) {
            channels = step.effect().channels(channels);
            if (step.effect().smooths()) {
                smoothing.add(step.effect());
            }
        }
        this.engine = engine;
        this.source = source;
        this.steps = steps;
        this.whole = new Region(0, 0, source.width(), source.height());
        this.result = Pixels.withMetadata(
                Pixels.blank(source.width(), source.height(), channels, type), Pixels.metadata(source));
    }

    /** The listener hears how much of the picture is finished, from 0 to 1. */
    public Image run(DoubleConsumer progress) {
        try {
            return inTiles(progress);
        } finally {
            Reference.reachabilityFence(engine);
        }
    }

    private Image inTiles(DoubleConsumer progress) {
        Tiling.Need need = need();
        long mostPixels = Long.MAX_VALUE;
        for (int attempt = 1; ; attempt++) {
            List<Tiling.Tile> tiles = Tiling.of(
                    source.width(), source.height(), need, engine.queue().limits(), engine.usesImages(), mostPixels);
            try {
                for (int index = 0; index < tiles.size(); index++) {
                    Tiling.Tile tile = tiles.get(index);
                    engine.queue().frame(() -> render(tile));
                    progress.accept((index + 1.0) / tiles.size());
                }
                return result;
            } catch (DeviceFailure failure) {
                // Other programs share the device, and its stated memory is not what is free.
                if (!failure.isShortOfMemory() || attempt == MOST_ATTEMPTS) {
                    throw failure;
                }
                Region tried = tiles.get(0).rendered();
                mostPixels = (long) (Shape.padded(tried.width()) + 2 * need.padding())
                        * (tried.height() + 2 * need.padding())
                        / 2;
            }
        }
    }

    public Image run() {
        return run(share -> {});
    }

    Tiling.Need need() {
        // Dithering looks at a pixel's neighbours.
        long reach = smoothing.isEmpty() ? 0 : 1;
        int alignment = Shape.MARGIN;
        int padding = 0;
        int channels = engine.usesImages() || result.hasAlpha() ? 4 : 3;
        int planes = channels;
        for (Step step : steps) {
            reach += step.effect().reach(whole);
            alignment = Math.max(alignment, step.effect().alignment());
            padding = Math.max(padding, step.effect().padding(whole));
            planes = Math.max(
                    planes,
                    step.effect().planes(channels)
                            + (engine.usesImages() ? step.effect().morePlanesOnImages() : 0));
        }
        long stored = (long) source.type().bytes() * source.channels()
                + (long) result.type().bytes() * result.channels();
        return new Tiling.Need(reach, alignment, padding, stored + (long) Float.BYTES * (channels + planes));
    }

    private Image render(Tiling.Tile tile) {
        Workspace work = new Workspace(engine, whole, tile.rendered(), result.hasAlpha());
        Transfer transfer = steps.isEmpty()
                ? new Transfer(work)
                : new Transfer(work, steps.get(0).effect().transfers(work));
        boolean floats = result.type() == SampleType.FLOAT;
        work.linear(
                steps.isEmpty()
                        ? floats || source.type() == SampleType.FLOAT
                        : steps.get(0).linear());
        Frame frame = transfer.decode(source, work.linear());
        for (int index = 0; index < steps.size(); index++) {
            Step step = steps.get(index);
            if (index == steps.size() - 1) {
                Region kept = tile.kept();
                work.keepOnly(new Region(kept.x() - 1, kept.y() - 1, kept.width() + 2, kept.height() + 2));
            }
            frame = inLight(work, transfer, frame, step.linear());
            work.expendable(frame);
            frame = replace(frame, step.effect().render(work, frame));
        }
        frame = inLight(work, transfer, frame, floats || work.linear());
        transfer.download(frame, work.linear(), source, result, tile.kept(), smoothing);
        return result;
    }

    private Frame inLight(Workspace work, Transfer transfer, Frame frame, boolean linear) {
        if (work.linear() == linear) {
            return frame;
        }
        work.linear(linear);
        return replace(frame, transfer.relight(frame, source, linear));
    }

    private static Frame replace(Frame before, Frame after) {
        if (!after.memory().equals(before.memory())) {
            before.close();
        }
        return after;
    }
}
