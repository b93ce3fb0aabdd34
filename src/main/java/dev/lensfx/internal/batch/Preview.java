package dev.lensfx.internal.batch;

import dev.lensfx.depth.Focus;
import dev.lensfx.image.Image;
import dev.lensfx.internal.access.FocusAccess;
import dev.lensfx.internal.depth.Disparity;
import dev.lensfx.internal.depth.edit.DepthViews;
import dev.lensfx.internal.views.Drawing;
import java.util.IdentityHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A size at which pictures are rendered for the screen. It keeps the last picture and map that it has reduced. */
public final class Preview {
    private final int mostWidth;
    private final int mostHeight;
    private final IdentityHashMap<Image, Image> pictures = new IdentityHashMap<>();
    private final IdentityHashMap<Disparity, Disparity> maps = new IdentityHashMap<>();
    private @Nullable Focus focus;

    public Preview(int mostWidth, int mostHeight) {
        this.mostWidth = mostWidth;
        this.mostHeight = mostHeight;
    }

    public boolean hasSize(int width, int height) {
        return mostWidth == width && mostHeight == height;
    }

    Image of(Image picture) {
        return last(pictures, picture, whole -> Drawing.reduced(whole, mostWidth, mostHeight));
    }

    Focus of(Focus whole, Image picture) {
        FocusAccess access = FocusAccess.DOOR.open();
        Disparity map =
                last(maps, access.mapOf(whole), all -> DepthViews.reduced(all, picture.width(), picture.height()));
        focus = access.moved(whole, map, same -> same);
        return focus;
    }

    /** The focus of the last rendering, once; null if that had no depth. */
    public @Nullable Focus takeFocus() {
        Focus taken = focus;
        focus = null;
        return taken;
    }

    private static <T> T last(IdentityHashMap<T, T> kept, T whole, UnaryOperator<T> reduce) {
        if (!kept.containsKey(whole)) {
            kept.clear();
        }
        return kept.computeIfAbsent(whole, reduce);
    }
}
