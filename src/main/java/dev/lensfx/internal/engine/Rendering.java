package dev.lensfx.internal.engine;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Pixels;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;

/**
 * One picture through some effects: upload, the steps with any change of light between them, download; tile by tile.
 */
public final class Rendering {
    /** An effect, and whether it works in linear light or on gamma-encoded values. */
    public record Step(Passes effect, boolean linear) {
        /** Throws unless the effect fits the picture. Floats are linear light, whatever is asked. */
        public static Step on(Image source, Passes effect, boolean linear) {
            effect.checkFits(source.width(), source.height());
            return new Step(Matted.around(effect), linear || source.type() == SampleType.FLOAT);
        }
    }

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

    public Image run() {
        // Dithering looks at a pixel's neighbours.
        long reach = smoothing.isEmpty() ? 0 : 1;
        int alignment = Shape.MARGIN;
        for (Step step : steps) {
            reach += step.effect().reach(whole);
            alignment = Math.max(alignment, step.effect().alignment());
        }
        for (Tiling.Tile tile : Tiling.of(
                source.width(),
                source.height(),
                reach,
                alignment,
                engine.queue().limits(),
                engine.usesImages())) {
            engine.queue().frame(() -> render(tile));
        }
        Reference.reachabilityFence(engine);
        return result;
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
