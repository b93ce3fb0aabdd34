package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPreview;
import dev.lensfx.internal.depth.DisparityMap;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.pixels.Drawing;
import java.util.IdentityHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Makes a picture and its depth map smaller for a preview. It caches the last of each. */
public final class PreviewScaler {
    private final UnaryOperator<Image> downscale;
    private final IdentityHashMap<Image, Image> pictures = new IdentityHashMap<>();
    private final IdentityHashMap<DisparityMap, DisparityMap> maps = new IdentityHashMap<>();
    private @Nullable FocalPlane focus;

    public PreviewScaler(UnaryOperator<Image> downscale) {
        this.downscale = downscale;
    }

    /** One that averages the stored values, to no more than this size. */
    public PreviewScaler(int mostWidth, int mostHeight) {
        this(picture -> Drawing.reduced(picture, mostWidth, mostHeight));
    }

    public Image of(Image picture) {
        return cached(pictures, picture, downscale);
    }

    /** The same focus in a map of the small picture's size. */
    FocalPlane of(FocalPlane whole, Image picture) {
        DisparityMap map =
                cached(maps, whole.disparity(), all -> DepthPreview.reduced(all, picture.width(), picture.height()));
        focus = whole.over(map);
        return focus;
    }

    /** Returns the focus of the last render, and forgets it. Null if that render used no depth. */
    public @Nullable FocalPlane takeFocus() {
        FocalPlane taken = focus;
        focus = null;
        return taken;
    }

    private static <T> T cached(IdentityHashMap<T, T> cache, T whole, UnaryOperator<T> reduce) {
        if (!cache.containsKey(whole)) {
            cache.clear();
        }
        return cache.computeIfAbsent(whole, reduce);
    }
}
