package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.SoftEdges;
import dev.lensfx.internal.pixels.Strips;
import java.nio.FloatBuffer;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * A grey picture that corrects the circle of confusion, like the Focus and Blur brushes of a photo editor. Middle grey
 * and transparent pixels change nothing. Darker ones blend the radius towards 0, and lighter ones towards the
 * background's radius.
 *
 * @param picture of any size and sample type. Its values are used as they are stored, without a transfer curve
 */
public record FocusMask(Image picture) {
    /** The level, of 255, that changes nothing. */
    private static final double NEUTRAL = 128;

    /** Levels this close to black, neutral or white count as those, since JPEG does not keep them exactly. */
    private static final double TOLERANCE = 3;

    /** Strengths this close to 0, 1 or -1 differ from them only by the rounding of the resize. */
    private static final float ROUNDING = 1e-4f;

    /** A near-field pixel with a smaller radius, in pixels, looks sharp. Painted light, it joins the far field. */
    private static final double SHARP_RADIUS = 0.5;

    /** The largest radius, in pixels, at which a subject is still composited through its alpha matte. */
    private static final double MATTED_RADIUS = 1.5;

    /**
     * The corrected map. Lighter paint never makes a pixel sharper: a radius above the background's stays.
     *
     * @param backgroundRadius what white stands for, in the map's pixels
     * @param scale the map's pixels for each pixel of the full picture; below 1 in a preview
     */
    public CocMap applyTo(CocMap coc, double backgroundRadius, double scale) {
        CocMap corrected = correctedPixels(coc, backgroundRadius, scale);
        SoftEdges edges = coc.edges();
        if (edges == null) {
            return corrected;
        }
        // On a soft edge the lens takes its radii from the edge's two layers, so those need the same correction.
        CocMap near = correctedPixels(CocMap.adopt(edges.near(), coc.min(), coc.max(), 0), backgroundRadius, scale);
        CocMap far = correctedPixels(CocMap.adopt(edges.far(), coc.min(), coc.max(), 0), backgroundRadius, scale);
        return CocMap.adopt(
                        corrected.radii(),
                        Math.min(corrected.min(), near.min()),
                        Math.max(corrected.max(), far.max()),
                        coc.maskRadius())
                .withEdges(edges.withLayers(near.radii(), far.radii()));
    }

    /** The radii and the alpha matte, without any soft edges. */
    private CocMap correctedPixels(CocMap coc, double backgroundRadius, double scale) {
        float white = CocMap.RADIUS.check(backgroundRadius).floatValue();
        float nearField = (float) (-SHARP_RADIUS * scale);
        float[] given = (float[]) Pixels.array(coc.radii());
        Image matte = coc.matte();
        float[] alpha = matte == null ? null : ((float[]) Pixels.array(matte)).clone();
        Image result = strengths(coc.width(), coc.height());
        // Each strength is replaced by its pixel's radius, which saves a copy of the whole map.
        float[] radii = (float[]) Pixels.array(result);
        float min = Float.POSITIVE_INFINITY;
        float max = Float.NEGATIVE_INFINITY;
        for (int at = 0; at < radii.length; at++) {
            float strength = snapped(radii[at]);
            float radius = corrected(given[at], strength, white, nearField);
            // Under a matte's soft edge the radius is the background's, and the subject is composited sharp. Once the
            // subject is painted blurred, the pixel has one radius: that of the layer which covers most of it.
            if (alpha != null && alpha[at] > 0 && alpha[at] < 1 && strength * white > MATTED_RADIUS * scale) {
                radius = alpha[at] > 0.5f ? strength * white : radius;
                alpha[at] = CocMap.UNMATTED;
            }
            radii[at] = radius;
            min = Math.min(min, radius);
            max = Math.max(max, radius);
        }
        CocMap corrected = CocMap.adopt(result, min, max, coc.maskRadius());
        return alpha == null
                ? corrected
                : corrected.withMatte(Pixels.adopt(coc.width(), coc.height(), 1, FloatBuffer.wrap(alpha)));
    }

    private static float snapped(float strength) {
        float size = Math.abs(strength);
        return size < ROUNDING ? 0 : size > 1 - ROUNDING ? Math.signum(strength) : strength;
    }

    private static float corrected(float radius, float strength, float white, float nearField) {
        if (strength <= 0) {
            return strength == -1 ? 0 : radius * (1 + strength);
        }
        float target = radius < nearField ? Math.min(radius, -white) : Math.max(radius, white);
        return strength == 1 ? target : radius + strength * (target - radius);
    }

    /** From -1 (sharp) through 0 (unchanged) to 1 (blurred), as a new float picture of the given size. */
    private Image strengths(int width, int height) {
        try (MatScope mats = new MatScope()) {
            Mat stored = mats.of(picture);
            Mat grey = picture.channels() == 1
                    ? stored
                    : mats.recolour(stored, picture.hasAlpha() ? Imgproc.COLOR_RGBA2GRAY : Imgproc.COLOR_RGB2GRAY);
            Mat strength =
                    mats.of(Strips.map(MatScope.toImage(grey), this::toStrength).picture());
            if (picture.hasAlpha()) {
                Mat opacity = mats.floats(
                        mats.channel(stored, 3), 1.0 / picture.type().white(), 0);
                Core.patchNaNs(opacity, 0);
                Core.multiply(strength, mats.clamp(opacity, 0, 1), strength);
            }
            if (picture.width() != width || picture.height() != height) {
                boolean reduces = picture.width() >= width && picture.height() >= height;
                strength = mats.resize(
                        strength, new Size(width, height), reduces ? Imgproc.INTER_AREA : Imgproc.INTER_LINEAR);
            }
            return MatScope.toImage(strength);
        }
    }

    /** Turns stored values into strengths, in place: two linear ramps with a flat part between them. */
    private Mat toStrength(MatScope mats, Mat values) {
        Mat levels = mats.floats(values, 255.0 / picture.type().white(), -NEUTRAL);
        Core.patchNaNs(levels, 0);
        double darkRamp = NEUTRAL - 2 * TOLERANCE;
        double lightRamp = 255 - NEUTRAL - 2 * TOLERANCE;
        Mat darker = mats.clamp(mats.floats(levels, 1 / darkRamp, TOLERANCE / darkRamp), -1, 0);
        Mat lighter = mats.clamp(mats.floats(levels, 1 / lightRamp, -TOLERANCE / lightRamp), 0, 1);
        Core.add(darker, lighter, values);
        return values;
    }
}
