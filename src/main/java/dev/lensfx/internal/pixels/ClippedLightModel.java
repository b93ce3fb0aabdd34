package dev.lensfx.internal.pixels;

/**
 * Predicts how much light a bright cell has lost to clipping, from its surroundings. It is a perceptron with one hidden
 * layer and softsign activation. Its weights are written by tools/fit_highlights.py, which has to compute the same
 * function.
 */
final class ClippedLightModel {
    /** The levels of the Gaussian pyramid at which a cell's surroundings are measured. */
    static final int[] LEVELS = {0, 1, 2, 3, 5};

    /**
     * The limit on a gain's natural logarithm. That is about 1100 times white, enough to turn the widest disc white.
     */
    private static final float MOST_LOG_GAIN = 7;

    /**
     * A least-squares fit averages between a lamp and a white object, so it underestimates lamps. Their discs then look
     * dull beside those of a real lens. A positive log gain of the core is therefore raised by this share. The value is
     * chosen, and not fitted.
     */
    private static final float LAMP_BIAS = 0.2f;

    private static final float MOST_LOG_TINT = 2;

    /**
     * The tint fades out as the widest surroundings go from the first of these stored values to the second. Not fitted.
     */
    private static final float[] DAYLIGHT = {0.6f, 0.8f};

    /** A row for each hidden unit: a weight for each feature, then the bias. */
    private static final float[][] HIDDEN = {
        {
            0.957f, 0.961f, -0.622f, 0.441f, 0.740f, -0.220f, -1.621f, 2.611f, -0.952f, -1.434f, -0.175f, 0.835f,
            -0.464f, -2.134f, -0.121f, -1.453f, -0.736f, -2.804f, 0.621f, 1.279f, 1.648f, 1.047f
        },
        {
            1.019f, -0.919f, 0.662f, -0.702f, 0.733f, -0.026f, 0.124f, 0.950f, 1.195f, 0.104f, 0.531f, 1.996f, -0.210f,
            -0.834f, 0.679f, 1.731f, -0.940f, -1.411f, -0.683f, 1.001f, 0.638f, -1.890f
        },
        {
            0.596f, 0.254f, -0.502f, -0.474f, 0.578f, -0.157f, -0.924f, 2.243f, 0.172f, -0.106f, 0.306f, 1.935f, 0.555f,
            -0.265f, 0.332f, 0.101f, 1.055f, 0.426f, -0.961f, -1.350f, -0.974f, -0.641f
        },
        {
            0.025f, -1.706f, -0.620f, -0.921f, 0.977f, -0.027f, 0.570f, -0.358f, 1.092f, 0.551f, 1.419f, 1.574f,
            -0.659f, -0.214f, 0.831f, 1.552f, -0.693f, 0.151f, 1.179f, -0.002f, 0.575f, -1.752f
        },
        {
            -0.120f, 0.403f, -0.201f, 2.268f, -0.727f, 0.404f, -0.973f, -0.047f, -0.229f, 1.123f, -3.053f, -1.006f,
            0.568f, 0.978f, -2.776f, 1.194f, 0.722f, 0.171f, -0.894f, 3.718f, 3.822f, 0.945f
        },
        {
            -1.121f, -0.175f, -1.918f, -1.228f, -1.228f, 0.133f, 1.726f, -5.212f, -0.303f, 0.727f, -0.471f, -3.723f,
            1.285f, 1.530f, -0.123f, -2.933f, 1.591f, 1.509f, 0.121f, 0.196f, -0.769f, -0.833f
        },
        {
            -1.772f, -0.047f, -0.596f, 4.796f, -1.190f, 0.312f, 1.089f, -4.164f, -1.455f, -0.302f, 0.167f, -3.022f,
            -0.145f, 1.201f, 0.116f, -0.940f, 0.539f, 2.258f, 0.643f, 0.350f, 0.946f, 1.702f
        },
        {
            0.371f, 1.139f, -0.249f, 1.565f, -0.211f, -0.835f, -0.784f, 2.981f, -1.174f, -1.220f, 0.622f, 1.595f,
            -0.014f, -1.109f, 1.820f, 0.648f, 0.656f, -0.579f, 1.669f, 0.518f, -3.279f, 0.276f
        },
        {
            0.145f, 1.117f, -0.898f, 0.722f, -0.096f, 0.086f, -1.474f, 1.448f, 0.792f, -0.776f, 0.365f, 0.535f, 0.994f,
            -0.603f, 0.529f, -0.529f, 1.329f, -0.085f, 0.740f, 0.175f, 2.127f, -0.786f
        },
        {
            1.073f, 1.031f, -0.218f, -0.199f, -0.460f, 0.427f, -1.238f, 0.695f, -0.707f, -1.274f, 0.540f, -1.198f,
            0.518f, -1.262f, 0.635f, -1.482f, 0.618f, -0.989f, 1.250f, -0.638f, 0.807f, 0.286f
        },
        {
            -0.137f, -1.642f, 0.548f, -0.785f, 0.843f, -0.065f, 1.441f, -1.530f, -0.008f, 0.775f, 0.230f, 0.175f,
            -0.952f, 1.436f, -0.307f, 0.667f, -0.990f, 0.957f, -0.729f, -0.995f, 2.528f, -0.815f
        },
        {
            0.877f, -0.446f, 0.715f, 0.770f, 0.384f, -1.102f, -0.380f, 0.654f, 0.351f, 0.442f, 0.138f, 1.370f, -0.672f,
            0.057f, 0.667f, 0.598f, -0.736f, 0.391f, -0.866f, -1.187f, 0.600f, -0.257f
        }
    };

    /**
     * The output layer, with the bias last in each row. The rows give the natural logarithms of the shoulder's gain and
     * of the core's.
     */
    private static final float[][] OUTPUT = {
        {1.000f, -0.695f, 0.387f, -1.505f, 0.437f, -0.575f, -0.825f, 1.249f, 0.901f, 0.650f, -0.855f, -0.119f, -1.687f},
        {0.615f, 0.281f, 0.111f, 0.195f, -1.286f, -1.207f, -3.238f, -0.695f, -0.049f, -0.141f, 0.120f, 0.033f, -0.067f}
    };

    /**
     * The weights that estimate a clipped light's colour from its surroundings. There is one for the chroma at each
     * level. The last is for how much more one channel has clipped than the others, at level 1.
     */
    private static final float[] TINT = {8.802f, 8.633f, 1.699f, -1.122f, -2.347f, 2.422f};

    private final float[] features = new float[4 * LEVELS.length + 1];
    private final float[] hidden = new float[HIDDEN.length];

    /**
     * Writes a cell's four gains: the shoulder's, then the core's for red, green and blue.
     *
     * @param values the mean stored red, green and blue at each level, from 0 to 1
     * @param clipped likewise, the share of each channel that is clipped
     */
    void predict(float[][] values, float[][] clipped, float[] gains, int at) {
        float[] widest = values[LEVELS.length - 1];
        for (int level = 0; level < LEVELS.length; level++) {
            features[4 * level] = (float) Math.sqrt(min(clipped[level]));
            features[4 * level + 1] = (float) Math.sqrt(max(clipped[level]));
            // The glow: how bright the pixels are that have not clipped.
            float glow = (1.02f * max(values[level]) - max(clipped[level])) / (1.02f - max(clipped[level]));
            features[4 * level + 2] = glow < 0 ? 0 : glow > 1 ? 1 : glow;
            features[4 * level + 3] = max(values[level]) - min(values[level]);
        }
        // Blue minus red at the coarsest level. Blue surroundings suggest a sky, where white is a cloud and no lamp.
        features[4 * LEVELS.length] = widest[2] - widest[0];
        for (int unit = 0; unit < hidden.length; unit++) {
            float sum = weighted(features, HIDDEN[unit]);
            hidden[unit] = sum / (1 + Math.abs(sum));
        }
        // An even surface gains nothing, however bright it is.
        float contrast = Math.max(0, Math.min(1, 10 * (max(values[0]) - max(widest))));
        float share = contrast * contrast * (3 - 2 * contrast);
        gains[at] = share * (float) Math.exp(Math.min(MOST_LOG_GAIN, weighted(hidden, OUTPUT[0])));
        float fitted = weighted(hidden, OUTPUT[1]);
        float core = Math.min(MOST_LOG_GAIN, fitted + LAMP_BIAS * Math.max(0, fitted));
        // In daylight, the colour around a glint is that of the sea or the wall, and not a lamp's glow.
        float glowShare = Math.max(0, Math.min(1, (DAYLIGHT[1] - max(widest)) / (DAYLIGHT[1] - DAYLIGHT[0])));
        for (int channel = 0; channel < 3; channel++) {
            float tint = TINT[LEVELS.length] * chroma(clipped[1], channel);
            for (int level = 0; level < LEVELS.length; level++) {
                tint += TINT[level] * chroma(values[level], channel);
            }
            gains[at + 1 + channel] = share
                    * (float) Math.exp(core + glowShare * Math.max(-MOST_LOG_TINT, Math.min(MOST_LOG_TINT, tint)));
        }
    }

    private static float weighted(float[] inputs, float[] weights) {
        float sum = weights[inputs.length];
        for (int input = 0; input < inputs.length; input++) {
            sum += inputs[input] * weights[input];
        }
        return sum;
    }

    private static float chroma(float[] colour, int channel) {
        return colour[channel] - (colour[0] + colour[1] + colour[2]) / 3;
    }

    private static float min(float[] colour) {
        float low = colour[0] < colour[1] ? colour[0] : colour[1];
        return low < colour[2] ? low : colour[2];
    }

    private static float max(float[] colour) {
        float top = colour[0] > colour[1] ? colour[0] : colour[1];
        return top > colour[2] ? top : colour[2];
    }
}
