package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.internal.setting.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The circle of confusion (CoC) of every pixel, as a signed radius in pixels: negative in the near field, 0 in focus,
 * positive in the far field. {@code BlurMap} wraps it.
 *
 * @param field the radii
 * @param maskRadius the radius that white stands for if the map came from a mask, else 0
 * @param matte the alpha matte of a sharp subject, as a grey float picture. Where the subject covers a pixel in part,
 *     the radius is the background's
 * @param edges the soft outlines of a rough depth map; null under a matte, which takes their place
 */
public record CocMap(
        ScalarField field,
        float min,
        float max,
        float maskRadius,
        @Nullable Image matte,
        @Nullable SoftEdges edges) {
    public static final int LARGEST = 1024;

    /** In the matte, marks a pixel that is not split into subject and background, and has just its one radius. */
    public static final float UNMATTED = -1;

    public static final Setting<Double> RADIUS =
            Setting.number("radius", "PIXELS", 0, LARGEST, "radius of the most blurred pixel");

    /** Takes over a picture whose extremes are known. */
    public static CocMap adopt(Image radii, double min, double max, double maskRadius) {
        return new CocMap(ScalarField.of(radii), (float) min, (float) max, (float) maskRadius, null, null);
    }

    /** From a copy of the radii, which are checked. */
    public static CocMap of(int width, int height, float[] radii) {
        float min = Float.POSITIVE_INFINITY;
        float max = Float.NEGATIVE_INFINITY;
        for (float radius : radii) {
            if (!(Math.abs(radius) <= LARGEST)) {
                RADIUS.check((double) Math.abs(radius));
            }
            min = Math.min(min, radius);
            max = Math.max(max, radius);
        }
        return adopt(Image.of(width, height, 1, radii), min, max, 0);
    }

    public CocMap withMatte(Image alpha) {
        return new CocMap(field, min, max, maskRadius, alpha, null);
    }

    public CocMap withEdges(@Nullable SoftEdges soft) {
        return new CocMap(field, min, max, maskRadius, matte, matte == null ? soft : null);
    }

    /** Over a picture's whole canvas, if it has one. Soft edges are dropped, since a renderer's depth has none. */
    public CocMap withOverscanOf(Image picture) {
        Overscan overscan = Overscan.of(picture);
        return overscan == null
                ? this
                : new CocMap(
                        ScalarField.of(overscan.extend(radii())),
                        min,
                        max,
                        maskRadius,
                        matte == null ? null : overscan.extend(matte),
                        null);
    }

    /** As a grey float picture, which may have to be computed. */
    public Image radii() {
        return field.whole();
    }

    public int width() {
        return field.width();
    }

    public int height() {
        return field.height();
    }

    /** Of the most blurred pixel, on either side of the focus. */
    public float largestRadius() {
        return Math.max(Math.abs(min), Math.abs(max));
    }
}
