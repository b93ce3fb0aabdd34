package dev.lensfx.internal.pixels;

import org.opencv.core.Mat;

/** Tone mapping of HDR light, in place: HLG's system gamma, and a roll-off into SDR. */
final class ToneMapping {
    /** Light up to here is left alone. */
    private static final float KNEE = 0.5f;

    /** The luminance of BT.2020's red, green and blue. */
    private static final double[] LUMINANCE = {0.2627, 0.678, 0.0593};

    private ToneMapping() {}

    /** Moves HLG's gamma from each channel, where its curve has put it, to the luminance (BT.2100, table 5). */
    static void applyHlgSystemGamma(Mat linear) {
        int channels = linear.channels();
        float[] row = new float[linear.cols() * channels];
        for (int y = 0; y < linear.rows() && channels > 1; y++) {
            linear.get(y, 0, row);
            for (int at = 0; at < row.length; at += channels) {
                double luminance = 0;
                for (int channel = 0; channel < 3; channel++) {
                    row[at + channel] = (float) Math.pow(row[at + channel], 1 / HdrCurve.SYSTEM_GAMMA);
                    luminance += LUMINANCE[channel] * row[at + channel];
                }
                float factor = (float) Math.pow(luminance, HdrCurve.SYSTEM_GAMMA - 1);
                for (int channel = 0; channel < 3; channel++) {
                    row[at + channel] *= factor;
                }
            }
            linear.put(y, 0, row);
        }
    }

    /**
     * Bends all that is above the knee towards white, by each pixel's largest channel so that its hue stays. The curve
     * is the same for every picture, so the frames of a video match.
     */
    static void rollOff(Mat linear) {
        int channels = linear.channels();
        int colours = Math.min(channels, 3);
        float[] row = new float[linear.cols() * channels];
        for (int y = 0; y < linear.rows(); y++) {
            linear.get(y, 0, row);
            for (int at = 0; at < row.length; at += channels) {
                float largest = Math.max(row[at], Math.max(row[at + colours / 2], row[at + colours - 1]));
                float over = largest - KNEE;
                for (int channel = 0; channel < colours && over > 0; channel++) {
                    row[at + channel] *= (KNEE + (1 - KNEE) * over / (over + 1 - KNEE)) / largest;
                }
            }
            linear.put(y, 0, row);
        }
    }
}
