package dev.lensfx.internal.device;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Pixels;

/**
 * Judges how far a matte can be trusted pixel by pixel. A measured or drawn one has strands, and is taken as it is. One
 * that was feathered or enlarged is smooth, and says only roughly where the outline is, so colour has to decide.
 */
public final class MatteUncertainty {
    /**
     * The variance of a matte's alpha is a factor times alpha (1 - alpha). These are the factors for an exact matte and
     * for a smooth one.
     */
    private static final double EXACT = 0.03;

    private static final double SMOOTH = 2;

    /**
     * Detail is the matte's curvature divided by its slope, over its soft pixels. Between these two values, the factor
     * goes from SMOOTH to EXACT.
     */
    private static final double SMOOTH_DETAIL = 0.06;

    private static final double EXACT_DETAIL = 0.1;

    private static final int ROWS = 128;

    private MatteUncertainty() {}

    public static float of(Image matte) {
        float[] alpha = (float[]) Pixels.array(matte);
        int width = matte.width();
        double curvature = 0;
        double slope = 1e-9;
        for (int y = 1; y < matte.height() - 1; y += 1 + matte.height() / ROWS) {
            for (int at = y * width + 1; at < (y + 1) * width - 1; at++) {
                if (alpha[at] > 0 && alpha[at] < 1) {
                    float sum = 0;
                    float low = 1;
                    float high = 0;
                    for (int tap = 0; tap < 9; tap++) {
                        float value = alpha[at + (tap / 3 - 1) * width + tap % 3 - 1];
                        sum += value;
                        low = Math.min(low, value);
                        high = Math.max(high, value);
                    }
                    if (low != CocMap.UNMATTED) {
                        curvature += Math.abs(sum / 9 - alpha[at]);
                        slope += high - low;
                    }
                }
            }
        }
        double exactness =
                Math.max(0, Math.min(1, (curvature / slope - SMOOTH_DETAIL) / (EXACT_DETAIL - SMOOTH_DETAIL)));
        return (float) (SMOOTH * Math.pow(EXACT / SMOOTH, exactness));
    }
}
