package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.FocusTracker;
import dev.lensfx.internal.depth.MaskImage;
import dev.lensfx.internal.depth.estimate.DepthEstimator;
import dev.lensfx.internal.text.Message;
import dev.lensfx.job.Length;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One render of one picture: its input, its place in a batch or a video, and the notes and warnings that it collects.
 * The picture and its maps are decoded when they are first asked for.
 */
public final class RenderContext {
    private final RenderInput input;
    private final int index;
    private final int count;
    private final Map<String, String> notes = new LinkedHashMap<>();
    private final List<Message> warnings = new ArrayList<>();
    private @Nullable PreviewScaler preview;
    private @Nullable FocusTracker focusTracker;
    private @Nullable Supplier<RenderContext> firstFrame;
    private double pixelAspect = 1;
    private boolean singleUse;

    private DoubleConsumer progress = fraction -> {};

    /** For a picture that is not part of a batch or a video. */
    public RenderContext(RenderInput input) {
        this(input, 0, 1);
    }

    public RenderContext(RenderInput input, int index, int count) {
        this.input = input;
        this.index = index;
        this.count = count;
    }

    /** Sets the frame whose depth range and focus a sequence keeps. It is decoded only if it is needed. */
    public RenderContext withFirstFrame(Supplier<RenderContext> first) {
        firstFrame = first;
        return this;
    }

    public RenderContext firstFrame() {
        return firstFrame == null ? this : firstFrame.get();
    }

    /**
     * Renders at a preview's size. The focus is still chosen in the full-size depth map, so it is that of the export.
     */
    public RenderContext reducedFor(PreviewScaler scaler) {
        preview = scaler;
        return this;
    }

    /** Makes this the next frame of a video, whose focus the tracker follows. */
    public RenderContext trackedBy(FocusTracker tracker) {
        focusTracker = tracker;
        return this;
    }

    /** The listener gets the fraction that is rendered, from 0 to 1. It may throw to cancel the render. */
    public RenderContext withProgress(DoubleConsumer listener) {
        progress = listener;
        return this;
    }

    /**
     * Sets the pixel aspect ratio: a stored pixel's displayed width over its height. It is not 1 in anamorphic video.
     */
    public RenderContext withPixelAspect(double aspect) {
        pixelAspect = aspect;
        return this;
    }

    public double pixelAspect() {
        return pixelAspect;
    }

    /** Says that the input is rendered only once, so that what is prepared from it may be overwritten. */
    public RenderContext forSingleUse() {
        singleUse = true;
        return this;
    }

    public boolean isSingleUse() {
        return singleUse;
    }

    public @Nullable FocusTracker focusTracker() {
        return focusTracker;
    }

    public DoubleConsumer progress() {
        return progress;
    }

    public RenderInput input() {
        return input;
    }

    public int index() {
        return index;
    }

    /** The seed of the grain. It is the same on every run, and differs between pictures and between frames. */
    public int seed() {
        return input.source().name().hashCode() + (focusTracker == null ? 0 : index);
    }

    public int count() {
        return count;
    }

    /** The picture at the size in which it is rendered. */
    public Image picture() {
        return preview == null ? input.picture() : preview.of(input.picture());
    }

    /** The rendered size over the full size: below 1 in a preview, and else 1. Settings count full-size pixels. */
    public double scale() {
        return (double) Math.max(picture().width(), picture().height())
                / Math.max(input.picture().width(), input.picture().height());
    }

    /** Converts a setting's length to pixels of {@link #picture}. A percentage is of the longer side. */
    public double pixels(Length length) {
        return scale()
                * length.of(Math.max(input.picture().width(), input.picture().height()));
    }

    /** The same focus, with its disparity map scaled to the size of {@link #picture}. */
    public FocalPlane atRenderSize(FocalPlane focus) {
        return preview == null ? focus : preview.of(focus, picture());
    }

    /** The paired depth map, or else the embedded one, scaled to the picture's full size. */
    public DepthPipeline depth() {
        return prepared("", () -> fitted(storedDepth()));
    }

    public DepthPipeline fitted(DepthPipeline stored) {
        return stored.fitTo(input.picture());
    }

    /**
     * The prepared depth, which the input caches for all renders with the same {@code key}. Its warnings are added to
     * this render's.
     */
    public DepthPipeline prepared(String key, Supplier<DepthPipeline> prepare) {
        DepthPipeline depth = input.prepared(key, prepare);
        warnings.addAll(depth.warnings());
        return depth;
    }

    /** Like {@link #depth}, but in the size in which it is stored. */
    public DepthPipeline storedDepth() {
        return new DepthPipeline(input.storedDepth());
    }

    /** Replaces any other depth of the input with an estimate. The network runs only once for an input. */
    public void estimateDepth(DepthEstimator estimator) {
        input.estimateDepth(estimator);
    }

    public boolean isEstimated() {
        return input.isEstimated();
    }

    /** The paired map as a mask, scaled to {@link #picture}. */
    public MaskImage mask() {
        return MaskImage.of(withWarningsNoted(input.mask())).fitTo(picture());
    }

    /** In its own size; null if the picture has none. */
    public @Nullable Image focusMask() {
        Image mask = input.focusMask();
        return mask == null ? null : withWarningsNoted(mask);
    }

    private Image withWarningsNoted(Image map) {
        map.metadata().warnings().forEach(this::warn);
        return map;
    }

    /** Whether the picture has a depth map: paired, embedded or already estimated. */
    public boolean hasDepth() {
        return input.hasDepth();
    }

    /** The alpha matte, scaled to {@link #picture}; null if there is none. */
    public @Nullable MaskImage matte() {
        Image matte = input.matte();
        return matte == null ? null : MaskImage.of(withWarningsNoted(matte)).fitTo(picture());
    }

    /** Records a decision, such as the focus, for the status line and the report. */
    public void note(String name, String text) {
        notes.put(name, text);
    }

    /** Adds a warning, whose parts are as for {@link Message#of}. */
    public void warn(Object... parts) {
        warnings.add(Message.of(parts));
    }

    public Map<String, String> notes() {
        return notes;
    }

    public List<Message> warnings() {
        return warnings;
    }
}
