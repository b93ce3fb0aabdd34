package dev.lensfx.image;

import dev.lensfx.internal.pixels.Radii;
import dev.lensfx.internal.text.Text;
import org.jspecify.annotations.Nullable;

/**
 * The signed blur radius (circle of confusion) of every pixel, in pixels: negative in front of the focus, 0 where the
 * picture stays sharp, positive behind. Immutable. It comes from a depth map, a mask, a matte, or your own numbers.
 */
public final class BlurMap {
    static {
        Radii.DOOR.install(new Radii.Access() {
            @Override
            public BlurMap adopt(Image radii, float min, float max, float maskRadius, @Nullable Image coverage) {
                return new BlurMap(radii, min, max, maskRadius, coverage);
            }

            @Override
            public @Nullable Image coverageOf(BlurMap blur) {
                return blur.coverage;
            }

            @Override
            public float maskRadiusOf(BlurMap blur) {
                return blur.maskRadius;
            }
        });
    }

    private final Image radii;
    private final float min;
    private final float max;
    private final float maskRadius;
    private final @Nullable Image coverage;

    private BlurMap(Image radii, float min, float max, float maskRadius, @Nullable Image coverage) {
        this.coverage = coverage;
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
            if (!(Math.abs(radius) <= Radii.LARGEST)) {
                Radii.RADIUS.check((double) Math.abs(radius));
            }
            min = Math.min(min, radius);
            max = Math.max(max, radius);
        }
        return new BlurMap(Image.of(width, height, 1, radii), min, max, 0, null);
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
