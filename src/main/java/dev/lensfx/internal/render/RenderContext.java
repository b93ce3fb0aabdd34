package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.MaskImage;
import dev.lensfx.internal.depth.estimate.DepthEstimator;
import dev.lensfx.internal.depth.video.FocusTracker;
import dev.lensfx.internal.text.Message;
import dev.lensfx.job.Length;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One rendering of one picture, and what has been said of it. Files are read when asked for. */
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
    private DoubleConsumer progress = share -> {};

    /** For a picture that stands alone. */
    public RenderContext(RenderInput input) {
        this(input, 0, 1);
    }

    public RenderContext(RenderInput input, int index, int count) {
        this.input = input;
        this.index = index;
        this.count = count;
    }

    /** Names the frame whose depth range and focus a sequence holds. It is read only if that is asked for. */
    public RenderContext following(Supplier<RenderContext> first) {
        firstFrame = first;
        return this;
    }

    public RenderContext firstFrame() {
        return firstFrame == null ? this : firstFrame.get();
    }

    /** Has it rendered at a preview's size. Its focus is still chosen in the whole map. */
    public RenderContext reducedFor(PreviewScaler small) {
        preview = small;
        return this;
    }

    /** Makes it the next frame of a video. */
    public RenderContext trackedBy(FocusTracker whole) {
        focusTracker = whole;
        return this;
    }

    /** The listener hears how much is rendered, from 0 to 1, and may throw to stop that. */
    public RenderContext withProgress(DoubleConsumer listener) {
        progress = listener;
        return this;
    }

    /** Says that the stored pixels are shown so many times as wide as they are tall, as in anamorphic video. */
    public RenderContext withPixelAspect(double aspect) {
        pixelAspect = aspect;
        return this;
    }

    public double pixelAspect() {
        return pixelAspect;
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

    /** The same on every run, and another for each picture of a folder and each frame of a video. */
    public int seed() {
        return input.source().name().hashCode() + (focusTracker == null ? 0 : index);
    }

    public int count() {
        return count;
    }

    /**
     * What is rendered. After {@link #depth()} has found the depth inside a photo, this is the photo's sharp original.
     */
    public Image picture() {
        return preview == null ? input.picture() : preview.of(input.picture());
    }

    /** The pixels of {@link #picture} for each pixel that the settings count. */
    public double scale() {
        return (double) Math.max(picture().width(), picture().height())
                / Math.max(input.picture().width(), input.picture().height());
    }

    /** A length in the pixels of {@link #picture}; a percentage is of its longer side. */
    public double pixels(Length length) {
        return scale()
                * length.of(Math.max(input.picture().width(), input.picture().height()));
    }

    /** The same focus in a map of the size of {@link #picture}. */
    public FocalPlane atRenderSize(FocalPlane focus) {
        return preview == null ? focus : preview.of(focus, picture());
    }

    /** The map that is paired with the picture, or else the one inside it, fitted to the picture. */
    public DepthPipeline depth() {
        return prepared("", () -> fitted(storedDepth()));
    }

    public DepthPipeline fitted(DepthPipeline own) {
        return own.fitTo(input.picture());
    }

    /** Prepares the depth once for all takes with the same {@code key}, and notes its warnings. */
    public DepthPipeline prepared(String key, Supplier<DepthPipeline> preparing) {
        DepthPipeline depth = input.prepared(key, preparing);
        warnings.addAll(depth.warnings());
        return depth;
    }

    /** Like {@link #depth}, in its own size. */
    public DepthPipeline storedDepth() {
        return new DepthPipeline(input.storedDepth());
    }

    /** From now on its depth is estimated, whatever else there is. */
    public void estimateDepth(DepthEstimator estimator) {
        input.estimateDepth(estimator);
    }

    public boolean isEstimated() {
        return input.isEstimated();
    }

    /** The map that is paired with the picture, as a mask fitted to it. */
    public MaskImage mask() {
        return MaskImage.of(input.mask()).fitTo(picture());
    }

    /** Whether it was paired with a map, or carries its depth. */
    public boolean hasDepth() {
        return input.hasDepth();
    }

    /** Fitted to the picture; null if none was named. */
    public @Nullable MaskImage matte() {
        Image matte = input.matte();
        return matte == null ? null : MaskImage.of(matte).fitTo(picture());
    }

    public void note(String name, String text) {
        notes.put(name, text);
    }

    /** The parts as for {@link Message#of}. */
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
