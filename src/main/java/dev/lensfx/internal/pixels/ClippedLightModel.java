package dev.lensfx.internal.pixels;

import dev.lensfx.internal.system.Resources;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Predicts how much light a bright cell has lost to clipping, from its surroundings. It is a perceptron with one hidden
 * layer and softsign activation. tools/fit_highlights.py writes its weights.
 */
final class ClippedLightModel {
    /** The levels of the Gaussian pyramid at which a cell's surroundings are measured. */
    static final int[] LEVELS = {0, 1, 2, 3, 5};

    /**
     * The limit on a gain's natural logarithm. That is about 1100 times white, enough to turn the widest disc white.
     */
    private static final float MOST_LOG_GAIN = 7;

    private static final float MOST_LOG_TINT = 2;

    /**
     * The tint fades out as the widest surroundings go from the first of these stored values to the second. Not fitted.
     */
    private static final float[] DAYLIGHT = {0.6f, 0.8f};

    private static final float[][] WEIGHTS = readWeights();

    /** A row for each hidden unit: a weight for each feature, then the bias. */
    private static final float[][] HIDDEN = Arrays.copyOf(WEIGHTS, WEIGHTS.length - 3);

    /**
     * The output layer, with the bias last in each row. The rows give the natural logarithms of the shoulder's gain and
     * of the core's.
     */
    private static final float[][] OUTPUT = Arrays.copyOfRange(WEIGHTS, HIDDEN.length, HIDDEN.length + 2);

    /**
     * The weights that estimate a clipped light's colour from its surroundings. There is one for the chroma at each
     * level. The last is for how much more one channel has clipped than the others, at level 1.
     */
    private static final float[] TINT = WEIGHTS[WEIGHTS.length - 1];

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
        float core = Math.min(MOST_LOG_GAIN, weighted(hidden, OUTPUT[1]));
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

    private static float[][] readWeights() {
        return new String(
                        Resources.bytes(ClippedLightModel.class, "/dev/lensfx/clipped-light.txt"),
                        StandardCharsets.US_ASCII)
                .lines()
                .map(ClippedLightModel::numbersIn)
                .toArray(float[][]::new);
    }

    private static float[] numbersIn(String line) {
        String[] words = line.split(" ", -1);
        float[] numbers = new float[words.length];
        for (int index = 0; index < words.length; index++) {
            numbers[index] = Float.parseFloat(words[index]);
        }
        return numbers;
    }
}
