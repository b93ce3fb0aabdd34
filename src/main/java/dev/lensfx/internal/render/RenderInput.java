package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.estimate.DepthEstimator;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.system.BackgroundTask;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A picture and its maps. Each is decoded when it is first asked for, and then cached for every {@link RenderContext}
 * of the picture.
 */
public final class RenderInput {
    /** What has been decoded, estimated and prepared so far. Inputs that differ only in their focus mask share one. */
    private static final class Cache {
        @Nullable
        Image picture;

        @Nullable
        StoredDepth embeddedDepth;

        boolean searchedForEmbeddedDepth;
        boolean estimated;
        boolean wantsOriginal;

        @Nullable
        StoredDepth depth;

        @Nullable
        Image mask;

        @Nullable
        Image matte;

        @Nullable
        String preparedKey;

        @Nullable
        DepthPipeline prepared;
    }

    private final ImageSource source;
    private final @Nullable MapSource map;
    private final @Nullable MapSource matte;
    private final Cache cache;
    private @Nullable MapSource focusMaskSource;
    private @Nullable Image focusMask;

    /** {@code map} is the depth map or the mask, whichever the job uses. */
    public RenderInput(ImageSource source, @Nullable MapSource map, @Nullable MapSource matte) {
        this(source, map, matte, new Cache());
    }

    private RenderInput(ImageSource source, @Nullable MapSource map, @Nullable MapSource matte, Cache cache) {
        this.source = source;
        this.map = map;
        this.matte = matte;
        this.cache = cache;
    }

    /** The same picture, alpha matte and focus mask, with this depth map. */
    public RenderInput withDepth(StoredDepth depth) {
        RenderInput other = new RenderInput(source, map, matte);
        other.cache.wantsOriginal = cache.wantsOriginal;
        other.cache.picture = cache.picture;
        other.cache.matte = cache.matte;
        other.cache.depth = depth;
        other.focusMaskSource = focusMaskSource;
        other.focusMask = focusMask;
        return other;
    }

    /**
     * The same input with this focus mask, in place of any that it had. The two share all that either decodes,
     * estimates or prepares, so a new mask costs only the blur.
     */
    public RenderInput withFocusMask(Image mask) {
        RenderInput other = new RenderInput(source, map, matte, cache);
        other.focusMask = mask;
        return other;
    }

    /** Like {@link #withFocusMask(Image)}, for a mask that is decoded when it is needed. */
    public RenderInput withFocusMask(MapSource mask) {
        RenderInput other = new RenderInput(source, map, matte, cache);
        other.focusMaskSource = mask;
        return other;
    }

    /** Reuses the prepared depth of another picture that has the same map. */
    public void shareDepthOf(RenderInput other) {
        cache.depth = other.cache.depth;
        cache.mask = other.cache.mask;
        cache.preparedKey = other.cache.preparedKey;
        cache.prepared = other.cache.prepared;
    }

    /** Takes the depth that the caller has decoded from the source, and spares decoding it again. */
    public void useEmbeddedDepth(StoredDepth depth) {
        cache.embeddedDepth = depth;
        cache.searchedForEmbeddedDepth = true;
    }

    public ImageSource source() {
        return source;
    }

    /** Renders a portrait's sharp original, if it holds one. Call it before anything is decoded. */
    public RenderInput fromOriginal(boolean wanted) {
        cache.wantsOriginal = wanted;
        return this;
    }

    public Image picture() {
        if (cache.picture == null) {
            cache.picture = cache.wantsOriginal ? source.original() : source.picture();
        }
        return cache.picture;
    }

    StoredDepth storedDepth() {
        if (cache.depth == null) {
            cache.depth = map == null ? readEmbeddedDepth() : readDepthMap(map);
        }
        return cache.depth;
    }

    /** The depth that was last prepared, unless the settings that {@code key} stands for have changed. */
    DepthPipeline prepared(String key, Supplier<DepthPipeline> prepare) {
        if (cache.prepared == null || !key.equals(cache.preparedKey)) {
            cache.prepared = prepare.get();
            cache.preparedKey = key;
        }
        return cache.prepared;
    }

    void estimateDepth(DepthEstimator estimator) {
        if (!cache.estimated) {

            cache.depth = estimator.estimate(this::picture);
            cache.estimated = true;
        }
    }

    public boolean isEstimated() {
        return cache.estimated;
    }

    boolean hasDepth() {
        return cache.depth != null || map != null || embeddedDepth() != null;
    }

    private StoredDepth readEmbeddedDepth() {
        StoredDepth found = embeddedDepth();
        if (found == null) {
            throw source.missingDepth();
        }
        // A recipe shows only by reading it that it makes a portrait's depth of field anew.
        if (!cache.wantsOriginal) {
            cache.picture = null;
            cache.wantsOriginal = true;
        }
        return found;
    }

    /** Decodes the picture on another thread meanwhile. */
    private StoredDepth readDepthMap(MapSource depth) {
        BackgroundTask<Image> photo = BackgroundTask.start("lensfx-decode", this::picture);
        try {
            return depth.depth(photo::await);
        } finally {
            // If both files are bad, the picture's failure is the one to report.
            photo.await();
        }
    }

    private @Nullable StoredDepth embeddedDepth() {
        if (!cache.searchedForEmbeddedDepth) {
            cache.embeddedDepth = source.embeddedDepth();
            cache.searchedForEmbeddedDepth = true;
        }
        return cache.embeddedDepth;
    }

    public Image mask() {
        if (map == null) {
            throw new IllegalStateException("a mask is needed, and no map was given for this picture");
        }
        if (cache.mask == null) {
            cache.mask = map.mask(picture());
        }
        return cache.mask;
    }

    @Nullable
    Image matte() {
        if (cache.matte == null && matte != null) {
            cache.matte = matte.mask(picture());
        }
        return cache.matte;
    }

    /** In its own size; null if the picture has none. */
    public @Nullable Image focusMask() {
        if (focusMask == null && focusMaskSource != null) {
            focusMask = focusMaskSource.mask(picture());
        }
        return focusMask;
    }
}
