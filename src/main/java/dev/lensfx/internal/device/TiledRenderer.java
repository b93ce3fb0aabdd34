package dev.lensfx.internal.device;

import dev.lensfx.effect.Light;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pane;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.system.Text;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One picture through some effects: upload, the steps with any change of light between them, download; tile by tile.
 */
public final class TiledRenderer {
    /** An effect, and whether it works in linear light or on gamma-encoded values. */
    public record Step(Passes effect, boolean linear) {
        /** Throws unless the effect fits the picture. Floats are linear light, whatever is asked. */
        public static Step on(Image source, Passes effect, boolean linear) {
            checkFits(effect.coc(), source);
            return new Step(MattePasses.around(effect.fittedTo(source)), linear || source.type() == SampleType.FLOAT);
        }
    }

    private final Image source;
    private final List<Step> steps;
    private final Region whole;
    private final SampleType type;

    private final int resultChannels;
    private final Supplier<Image> samples;

    private final List<Passes> smoothing = new ArrayList<>();

    private final Map<Pane, TiledRenderer> paneRenderers = new HashMap<>();
    private final List<Pane> panes;
    private boolean once;

    public TiledRenderer(Image source, List<Step> steps, SampleType type) {
        int channels = source.channels();
        for (Step step : steps) {
            channels = step.effect().channels(channels);
            if (step.effect().dithers()) {
                smoothing.add(step.effect());
            }
        }

        this.source = source;
        this.steps = steps;
        this.whole = new Region(0, 0, source.width(), source.height());
        this.type = type;
        this.resultChannels = channels;
        this.panes = Pane.allOf(
                source,
                steps.stream().mapToLong(step -> step.effect().reach(whole)).sum());

        this.samples = Pixels.blankSoon(source.width(), source.height(), channels, type);
    }

    /** Says whether the engine renders no other picture, which makes its memory worth saving. */
    public TiledRenderer once(boolean isOnlyPicture) {
        once = isOnlyPicture;
        return this;
    }

    private Image result() {
        return samples.get().withMetadata(source.metadata());
    }

    private boolean hasAlpha() {
        return resultChannels == 4;
    }

    /** For one effect, in the given light or else in the effect's own. */
    public static TiledRenderer of(Image source, Passes effect, @Nullable Light light, SampleType type) {
        boolean linear = light == null ? effect.prefersLinear() : light == Light.LINEAR;
        return new TiledRenderer(source, List.of(Step.on(source, effect, linear)), type);
    }

    public Region whole() {
        return whole;
    }

    /** Renders the whole picture, and does not recover from a failure as {@link DevicePool} does. */
    public Image run(Engine engine) {
        return run(engine, whole, 0, share -> {});
    }

    /**
     * Renders only a part, with the pixels that it has in the whole result. Every call returns the same full-size
     * picture, in which the parts of earlier calls stay.
     *
     * @param halvings how often the tiles' area is halved, for a device that has less memory free than it states
     * @param progress hears how much of the part is finished, from 0 to 1
     */
    public Image run(Engine engine, Region part, int halvings, DoubleConsumer progress) {
        try {
            for (int index = 0; index < panes.size(); index++) {
                int done = index;
                render(
                        engine,
                        panes.get(index),
                        part,
                        halvings,
                        share -> progress.accept((done + share) / panes.size()));
            }
            return panes.isEmpty() ? inTiles(engine, part, halvings, progress) : result();
        } finally {
            Reference.reachabilityFence(engine);
        }
    }

    private void render(Engine engine, Pane pane, Region part, int halvings, DoubleConsumer progress) {
        Region wanted = part.within(new Region(pane.left(), pane.top(), pane.width(), pane.height()));
        if (wanted.width() <= 0 || wanted.height() <= 0) {
            return;
        }
        Region own = wanted.moved(pane.margin() - pane.left(), -pane.top());
        Image rendered = paneRenderers
                .computeIfAbsent(
                        pane,
                        first -> new TiledRenderer(
                                pane.picture(),
                                steps.stream()
                                        .map(step -> new Step(step.effect().in(pane), step.linear()))
                                        .toList(),
                                type))
                .run(engine, own, halvings, progress);
        for (int row = 0; row < wanted.height(); row++) {
            System.arraycopy(
                    Pixels.array(rendered),
                    ((own.y() + row) * rendered.width() + own.x()) * resultChannels,
                    Pixels.array(samples.get()),
                    ((wanted.y() + row) * whole.width() + wanted.x()) * resultChannels,
                    wanted.width() * resultChannels);
        }
    }

    private Image inTiles(Engine engine, Region part, int halvings, DoubleConsumer progress) {
        // The listener may cancel here, if the user gave up while the depth was being prepared.
        progress.accept(0);
        Tiling.Requirements need = need(engine);
        DeviceLimits limits = engine.device().limits();
        List<Tiling.Tile> tiles = Tiling.covering(part, whole, need, limits, engine.usesImages(), Long.MAX_VALUE);
        if (halvings > 0) {
            Region first = tiles.get(0).rendered();
            long pixels = (long) (PlaneLayout.padded(first.width()) + 2 * need.padding())
                    * (first.height() + 2 * need.padding());
            tiles = Tiling.covering(part, whole, need, limits, engine.usesImages(), pixels >> halvings);
        }
        for (int index = 0; index < tiles.size(); index++) {
            Tiling.Tile tile = tiles.get(index);
            engine.frame(() -> render(engine, tile));
            progress.accept((index + 1.0) / tiles.size());
        }
        return result();
    }

    Tiling.Requirements need(Engine engine) {
        // Dithering looks at a pixel's neighbours.
        long reach = smoothing.isEmpty() ? 0 : 1;
        int alignment = PlaneLayout.MARGIN;
        int padding = 0;
        int channels = engine.usesImages() || hasAlpha() ? 4 : 3;
        int planes = channels;
        for (Step step : steps) {
            reach += step.effect().reach(whole);
            alignment = Math.max(alignment, step.effect().alignment());
            padding = Math.max(padding, step.effect().padding(whole));
            planes = Math.max(planes, step.effect().planes(channels, engine.usesImages()));
        }
        long stored = (long) source.type().bytes() * source.channels() + (long) type.bytes() * resultChannels;
        return new Tiling.Requirements(
                reach, alignment, padding, stored + (long) Float.BYTES * (channels + planes), once);
    }

    private Image render(Engine engine, Tiling.Tile tile) {
        Workspace workspace = new Workspace(engine, whole, tile.rendered(), hasAlpha());
        Transfer transfer =
                Transfer.before(steps.isEmpty() ? null : steps.get(0).effect(), workspace);
        boolean floats = type == SampleType.FLOAT;
        workspace.linear(
                steps.isEmpty()
                        ? floats || source.type() == SampleType.FLOAT
                        : steps.get(0).linear());
        DeviceImage frame = transfer.decode(source, workspace.linear());
        for (int index = 0; index < steps.size(); index++) {
            Step step = steps.get(index);
            if (index == steps.size() - 1) {
                workspace.keepOnly(tile.kept().grown(1).within(tile.rendered()));
            }
            frame = inLight(workspace, transfer, frame, step.linear());
            workspace.expendable(frame);
            frame = replace(frame, step.effect().render(workspace, frame));
        }
        frame = inLight(workspace, transfer, frame, floats || workspace.linear());
        transfer.download(frame, workspace.linear(), source, result(), tile.kept(), smoothing);
        return result();
    }

    private DeviceImage inLight(Workspace workspace, Transfer transfer, DeviceImage frame, boolean linear) {
        if (workspace.linear() == linear) {
            return frame;
        }
        workspace.linear(linear);
        return replace(frame, transfer.relight(frame, source, linear));
    }

    private static DeviceImage replace(DeviceImage before, DeviceImage after) {
        if (!after.memory().equals(before.memory())) {
            before.close();
        }
        return after;
    }

    private static void checkFits(@Nullable CocMap coc, Image picture) {
        if (coc != null && (coc.width() != picture.width() || coc.height() != picture.height())) {
            throw new IllegalArgumentException("the blur map is " + Text.size(coc.width(), coc.height())
                    + " but the picture is " + Text.size(picture.width(), picture.height())
                    + ": call fitTo(picture) on the depth map or mask first");
        }
    }
}
