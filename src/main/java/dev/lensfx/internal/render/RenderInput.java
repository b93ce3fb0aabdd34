package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.estimate.DepthEstimator;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.system.BackgroundTask;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A picture and its maps. Each is read when it is first asked for, and kept for every {@link RenderContext} of the picture. */
public final class RenderInput {
    private final ImageSource source;
    private final @Nullable MapSource map;
    private final @Nullable MapSource matte;

    private @Nullable Image picture;
    private @Nullable StoredDepth inside;
    private boolean searched;
    private boolean estimated;
    private boolean wantsOriginal;
    private @Nullable StoredDepth stored;
    private @Nullable Image mapAsMask;
    private @Nullable Image mattePicture;
    private @Nullable String preparedAs;
    private @Nullable DepthPipeline prepared;

    public RenderInput(ImageSource source, @Nullable MapSource map, @Nullable MapSource matte) {
        this.source = source;
        this.map = map;
        this.matte = matte;
    }

    /** The same picture and matte, as if this map had been named for it. */
    public RenderInput withDepth(StoredDepth depth) {
        RenderInput other = new RenderInput(source, map, matte);
        other.picture = wantsOriginal ? null : picture;
        other.mattePicture = mattePicture;
        other.stored = depth;
        return other;
    }

    /** Takes over the prepared depth of another picture that has the same map. */
    public void shareDepthOf(RenderInput other) {
        stored = other.stored;
        mapAsMask = other.mapAsMask;
        preparedAs = other.preparedAs;
        prepared = other.prepared;
    }

    public ImageSource source() {
        return source;
    }

    public Image picture() {
        if (picture == null) {
            picture = wantsOriginal ? source.original() : source.picture();
        }
        return picture;
    }

    StoredDepth storedDepth() {
        if (stored == null) {
            stored = map == null ? readInside() : readBeside(map);
        }
        return stored;
    }

    /** The depth that was last prepared, unless the choices that {@code key} stands for have changed. */
    DepthPipeline prepared(String key, Supplier<DepthPipeline> preparing) {
        if (prepared == null || !key.equals(preparedAs)) {
            prepared = preparing.get();
            preparedAs = key;
        }
        return prepared;
    }

    void estimateDepth(DepthEstimator estimator) {
        if (!estimated) {
            // A portrait that keeps the photo from before its blur is best judged, and blurred, from that.
            wantsOriginal = picture == null;
            stored = estimator.estimate(this::picture);
            estimated = true;
        }
    }

    public boolean isEstimated() {
        return estimated;
    }

    boolean hasDepth() {
        return stored != null || map != null || inside() != null;
    }

    private StoredDepth readInside() {
        StoredDepth found = inside();
        if (found == null) {
            throw source.missingDepth();
        }
        // A portrait's depth belongs to its sharp original.
        picture = null;
        wantsOriginal = true;
        return found;
    }

    private StoredDepth readBeside(MapSource depth) {
        BackgroundTask<Image> photo = BackgroundTask.start("lensfx-decode", this::picture);
        try {
            return depth.depth(photo::await);
        } finally {
            // If both files are bad, the picture's failure is the one to report.
            photo.await();
        }
    }

    private @Nullable StoredDepth inside() {
        if (!searched) {
            inside = source.embeddedDepth();
            searched = true;
        }
        return inside;
    }

    public Image mask() {
        if (map == null) {
            throw new IllegalStateException("the batch has no maps to take masks from");
        }
        if (mapAsMask == null) {
            mapAsMask = map.mask(picture());
        }
        return mapAsMask;
    }

    @Nullable
    Image matte() {
        if (mattePicture == null && matte != null) {
            mattePicture = matte.mask(picture());
        }
        return mattePicture;
    }
}
