package dev.lensfx.image;

import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.system.Internal;
import dev.lensfx.internal.system.Text;

/**
 * The signed blur radius (circle of confusion) of every pixel, in pixels: negative in front of the focus, 0 where the
 * picture stays sharp, positive behind. Immutable. It comes from a depth map, a mask, a matte, or your own numbers.
 */
public final class BlurMap {
    private final CocMap coc;

    /**
     * Not part of the API.
     *
     * @hidden
     */
    @Internal
    public BlurMap(CocMap coc) {
        this.coc = coc;
    }

    /**
     * Not part of the API.
     *
     * @hidden
     */
    @Internal
    public CocMap coc() {
        return coc;
    }

    /** A map from a copy of signed radii, row by row from the top, each within ±1024. */
    public static BlurMap of(int width, int height, float[] radii) {
        return new BlurMap(CocMap.of(width, height, radii));
    }

    /** The width in pixels. */
    public int width() {
        return coc.width();
    }

    /** The height in pixels. */
    public int height() {
        return coc.height();
    }

    /** The signed radius of one pixel. */
    public float radiusAt(int x, int y) {
        return coc.field().at(x, y);
    }

    /** The signed radius of the nearest pixel. */
    public float min() {
        return coc.min();
    }

    /** The signed radius of the farthest pixel. */
    public float max() {
        return coc.max();
    }

    /** The radius of the most blurred pixel, on either side of the focus. */
    public float largestRadius() {
        return coc.largestRadius();
    }

    /** The signed radii as a grey float picture. */
    public Image toImage() {
        return coc.radii();
    }

    @Override
    public String toString() {
        return "BlurMap " + Text.size(width(), height()) + ", radius " + Text.number(min(), 3) + " to "
                + Text.number(max(), 3);
    }
}
