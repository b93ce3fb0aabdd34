package dev.lensfx.effect;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.List;

/** One run of a {@link Chain}: upload, the steps with any change of light between them, download; tile by tile. */
final class Rendering {
    /** An effect, and whether it works in linear light or on gamma-encoded values. */
    record Step(Effect effect, boolean linear) {}

    private final LensFx fx;
    private final Image source;
    private final List<Step> steps;
    private final Region whole;
    private final Image result;

    Rendering(LensFx fx, Image source, List<Step> steps, SampleType type) {
        int channels = source.channels();
        for (Step step : steps) {
            channels = step.effect().channels(channels);
        }
        this.fx = fx;
        this.source = source;
        this.steps = steps;
        this.whole = new Region(0, 0, source.width(), source.height());
        this.result =
                Image.blank(source.width(), source.height(), channels, type).withMetadata(source.metadata());
    }

    Image run() {
        long reach = 0;
        int alignment = Shape.MARGIN;
        for (Step step : steps) {
            reach += step.effect().reach(whole);
            alignment = Math.max(alignment, step.effect().alignment());
        }
        for (Tiling.Tile tile : Tiling.of(
                source.width(), source.height(), reach, alignment, fx.queue().limits(), fx.kernels())) {
            fx.queue().frame(() -> render(tile));
        }
        return result;
    }

    private Image render(Tiling.Tile tile) {
        Workspace work = new Workspace(fx, whole, tile.rendered(), result.hasAlpha());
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
                work.keepOnly(tile.kept());
            }
            frame = inLight(work, transfer, frame, step.linear());
            work.expendable(frame);
            frame = replace(frame, step.effect().render(work, frame));
        }
        frame = inLight(work, transfer, frame, floats || work.linear());
        transfer.download(frame, work.linear(), source, result, tile.kept());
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
