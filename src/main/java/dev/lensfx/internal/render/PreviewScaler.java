package dev.lensfx.internal.render;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.colour.ColourConversion;
import dev.lensfx.internal.colour.GainMapConversion;
import dev.lensfx.internal.depth.DisparityMap;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.edit.DepthPreview;
import dev.lensfx.internal.pixels.GainMap;
import dev.lensfx.internal.pixels.Metadata;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.views.Drawing;
import java.util.IdentityHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A size at which pictures are rendered for the screen. It keeps the last picture and map that it has reduced. */
public final class PreviewScaler {
    private final int mostWidth;
    private final int mostHeight;
    private final IdentityHashMap<Image, Image> pictures = new IdentityHashMap<>();
    private final IdentityHashMap<DisparityMap, DisparityMap> maps = new IdentityHashMap<>();
    private @Nullable FocalPlane focus;

    public PreviewScaler(int mostWidth, int mostHeight) {
        this.mostWidth = mostWidth;
        this.mostHeight = mostHeight;
    }

    public boolean hasSize(int width, int height) {
        return mostWidth == width && mostHeight == height;
    }

    Image of(Image picture) {
        return last(pictures, picture, this::inRealLight);
    }

    /** A mean of stored values would put out an HDR photo's small lamps, which its bokeh is made of. */
    private Image inRealLight(Image whole) {
        Metadata metadata = Pixels.metadata(whole);
        GainMap map = metadata.gainMap();
        if (!metadata.isHdr() || (whole.width() <= mostWidth && whole.height() <= mostHeight)) {
            return reduced(whole);
        }
        if (map == null) {
            return reduced(ColourConversion.toLinearSrgb(whole));
        }
        GainMapConversion gains = new GainMapConversion(whole, map);
        Image light = reduced(gains.light());
        Image ordinary = ColourConversion.toType(gains.ordinary(light, reduced(gains.gain())), whole.type());
        return gains.between(ordinary, light, map.isGrey(), SampleType.UINT16).attachTo(ordinary);
    }

    private Image reduced(Image whole) {
        return Drawing.reduced(whole, mostWidth, mostHeight);
    }

    FocalPlane of(FocalPlane whole, Image picture) {

        DisparityMap map =
                last(maps, whole.disparity(), all -> DepthPreview.reduced(all, picture.width(), picture.height()));
        focus = whole.moved(map, same -> same);
        return focus;
    }

    /** The focus of the last rendering, once; null if that had no depth. */
    public @Nullable FocalPlane takeFocus() {
        FocalPlane taken = focus;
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
