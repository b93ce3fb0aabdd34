package dev.lensfx.image;

import dev.lensfx.internal.Internal;
import dev.lensfx.internal.Setting;
import dev.lensfx.internal.Text;

/**
 * The signed blur radius (circle of confusion) of every pixel, in pixels: negative in front of the focus, 0 where the
 * picture stays sharp, positive behind. Immutable. It comes from a depth map, a mask, or your own numbers.
 */
public final class BlurMap {
    @Internal
    public static final Setting RADIUS =
            Setting.real("radius", "PIXELS|N%", 0, 1024, Setting.NONE, "radius of the most blurred pixel");

    private final Image radii;
    private final float min;
    private final float max;
    private final float maskRadius;

    private BlurMap(Image radii, float min, float max, float maskRadius) {
        this.radii = radii;
        this.min = min;
        this.max = max;
        this.maskRadius = maskRadius;
    }

    /** A map from a copy of signed radii, row by row from the top, each within ±1024. */
    public static BlurMap of(int width, int height, float[] radii) {
        float min = Float.POSITIVE_INFINITY;
        float max = Float.NEGATIVE_INFINITY;
        for (float radius : radii) {
            RADIUS.check(Math.abs(radius));
            min = Math.min(min, radius);
            max = Math.max(max, radius);
        }
        return new BlurMap(Image.of(width, height, 1, radii), min, max, 0);
    }

    /** Takes over a grey float picture whose extremes are known; {@code maskRadius} as in {@link #maskRadius}. */
    @Internal
    public static BlurMap adopt(Image radii, double min, double max, double maskRadius) {
        return new BlurMap(radii, (float) min, (float) max, (float) maskRadius);
    }

    /** The width in pixels. */
    public int width() {
        return radii.width();
    }

    /** The height in pixels. */
    public int height() {
        return radii.height();
    }

    /** The signed radius of one pixel. */
    public float radiusAt(int x, int y) {
        return radii.sample(x, y, 0);
    }

    /** The signed radius of the nearest pixel. */
    public float min() {
        return min;
    }

    /** The signed radius of the farthest pixel. */
    public float max() {
        return max;
    }

    /** The radius of the most blurred pixel, on either side of the focus. */
    public float largestRadius() {
        return Math.max(Math.abs(min), Math.abs(max));
    }

    /** The radius that white stands for if this map came from a mask, else 0. */
    @Internal
    public float maskRadius() {
        return maskRadius;
    }

    /** The signed radii as a grey float picture. */
    public Image toImage() {
        return radii;
    }

    @Override
    public String toString() {
        return "BlurMap " + Text.size(width(), height()) + ", radius " + Text.number(min, 3) + " to "
                + Text.number(max, 3);
    }
}
