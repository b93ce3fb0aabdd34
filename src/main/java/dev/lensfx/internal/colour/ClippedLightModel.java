package dev.lensfx.internal.colour;

/**
 * How much light a bright cell has lost, from what lies around it: a regression with one hidden layer. Its constants are
 * written by tools/fit_highlights.py, which has to compute the same function.
 */
final class ClippedLightModel {
    /** The levels of the Gaussian pyramid at which a cell's surroundings are measured. */
    static final int[] LEVELS = {0, 1, 2, 3, 5};

    /** About 1100 times white, which is enough to turn the widest disc white. */
    private static final float MOST_LOG_GAIN = 7;

    private static final float MOST_LOG_TINT = 2;

    /** A row for each hidden unit: a weight for each feature, then the bias. */
    private static final float[][] HIDDEN = {{1.898f, 0.267f, -0.571f, 0.299f, 0.509f, 0.472f, -0.698f, 3.326f, 0.437f, -0.252f, 0.009f, 2.001f, -0.866f, -0.523f, -1.030f, 1.483f, -0.671f, -0.585f, -0.294f, -1.199f, -0.906f, -0.611f}, {0.942f, 0.314f, -0.736f, -0.158f, 0.706f, 0.053f, -1.089f, 3.224f, 0.420f, 0.282f, -0.579f, 3.121f, 0.702f, 0.237f, -0.896f, 1.353f, 0.086f, -0.191f, -0.258f, 0.149f, -0.169f, 0.355f}, {0.397f, 0.319f, -0.385f, 0.846f, 0.724f, 0.082f, -0.740f, 1.345f, 0.810f, -0.113f, -0.871f, 1.042f, 0.251f, -1.357f, -0.253f, -0.395f, 0.079f, -1.242f, 0.187f, -1.216f, 1.154f, 0.116f}, {1.775f, -0.553f, -0.635f, 0.340f, 0.755f, 0.378f, -1.561f, 3.399f, -0.205f, 0.986f, -0.401f, 3.377f, -0.288f, 0.464f, -0.285f, 2.259f, -1.230f, -1.520f, 0.068f, -0.092f, -1.804f, 0.239f}, {0.018f, -0.061f, 1.049f, -0.132f, -1.221f, -0.114f, 1.341f, -1.926f, -0.698f, 0.590f, 0.712f, -1.931f, 0.398f, 0.370f, -0.488f, -0.987f, 0.764f, 0.283f, 0.861f, 2.272f, -1.019f, -1.649f}, {0.253f, -0.068f, -0.557f, -1.272f, 0.307f, 0.042f, -0.137f, 0.171f, 0.311f, -0.158f, 0.481f, 0.954f, -0.687f, 0.262f, 0.703f, 0.800f, -0.344f, -0.614f, 0.955f, -1.004f, 0.257f, -0.457f}, {-1.157f, -0.101f, 0.970f, 1.246f, -0.550f, -0.070f, 0.157f, -1.964f, -0.413f, -0.090f, 0.722f, -2.667f, 0.781f, 0.312f, -0.452f, -0.570f, 0.824f, -0.133f, -0.058f, 1.177f, -1.656f, -0.527f}, {-0.524f, 0.306f, -1.016f, 0.433f, -0.623f, 0.409f, 0.134f, -1.098f, -0.927f, -0.181f, 0.066f, -1.352f, -0.042f, -0.540f, 0.033f, -0.998f, -0.027f, 0.066f, -1.155f, -0.184f, -1.453f, -0.356f}, {-1.383f, -0.052f, 0.657f, -0.564f, -0.037f, -0.455f, 0.446f, -3.075f, 0.745f, 0.176f, 0.149f, -2.979f, 0.671f, 0.816f, 0.018f, -1.263f, 1.132f, 1.456f, 0.413f, 1.743f, 1.347f, -1.858f}, {0.250f, -0.449f, -0.309f, -1.088f, 0.014f, -0.747f, 0.235f, -1.183f, 0.753f, -0.106f, 1.204f, -0.006f, 0.008f, 0.002f, 1.206f, 0.367f, -1.751f, 0.506f, 0.955f, 1.144f, 0.419f, -1.187f}};

    /** The logarithms of the shoulder's gain and of the core's. */
    private static final float[][] OUTPUT = {{0.126f, 0.053f, 1.403f, -0.001f, -0.384f, -0.579f, 1.020f, 0.778f, -0.219f, -1.513f, -0.706f}, {0.846f, 0.666f, 0.240f, 1.979f, -0.575f, 0.224f, -0.781f, -0.280f, -0.566f, 0.134f, -0.274f}};

    /** The weights of the glow's chroma at each level, then that of the channels that clip further out. */
    private static final float[] TINT = {3.493f, 4.382f, 2.130f, -0.368f, -2.905f, 2.603f};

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
            features[4 * level + 2] = max(values[level]);
            features[4 * level + 3] = max(values[level]) - min(values[level]);
        }
        // A blue surrounding is a sky, in which white is a cloud.
        features[4 * LEVELS.length] = widest[2] - widest[0];
        for (int unit = 0; unit < hidden.length; unit++) {
            float sum = weighted(features, HIDDEN[unit]);
            hidden[unit] = sum / (1 + Math.abs(sum));
        }
        // An even surface gains nothing, however bright it is.
        float contrast = Math.max(0, Math.min(1, 10 * (max(values[0]) - max(widest))));
        float share = contrast * contrast * (3 - 2 * contrast);
        gains[at] = share * (float) Math.exp(Math.min(MOST_LOG_GAIN, weighted(hidden, OUTPUT[0])));
        float core = Math.min(MOST_LOG_GAIN, weighted(hidden, OUTPUT[1]));
        for (int channel = 0; channel < 3; channel++) {
            float tint = TINT[LEVELS.length] * chroma(clipped[1], channel);
            for (int level = 0; level < LEVELS.length; level++) {
                tint += TINT[level] * chroma(values[level], channel);
            }
            gains[at + 1 + channel] = share * (float) Math.exp(core + Math.max(-MOST_LOG_TINT, Math.min(MOST_LOG_TINT, tint)));
        }
    }

    private static float weighted(float[] inputs, float[] weights) {
        float sum = weights[inputs.length];
        for (int input = 0; input < inputs.length; input++) { sum += inputs[input] * weights[input]; }
        return sum;
    }

    private static float chroma(float[] colour, int channel) { return colour[channel] - (colour[0] + colour[1] + colour[2]) / 3; }

    private static float min(float[] colour) { float low = colour[0] < colour[1] ? colour[0] : colour[1]; return low < colour[2] ? low : colour[2]; }

    private static float max(float[] colour) { float top = colour[0] > colour[1] ? colour[0] : colour[1]; return top > colour[2] ? top : colour[2]; }
}
