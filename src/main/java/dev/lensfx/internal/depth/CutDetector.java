package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import java.util.Arrays;

/** Detects a cut between two frames from their mean colours on a coarse grid, which movement changes little. */
final class CutDetector {
    private static final int CELLS = 12;
    private static final int SAMPLES = 6;

    /** At a cut, the cells change by more than this on average, where white is 1. */
    private static final double LEAST_CHANGE = 0.05;

    /** At a cut, the Pearson correlation between the two grids is at most this. */
    private static final double MOST_CORRELATION = 0.6;

    private final double[] colours = new double[3 * CELLS * CELLS];

    CutDetector(Image frame) {
        int side = CELLS * SAMPLES;
        for (int y = 0; y < side; y++) {
            for (int x = 0; x < side; x++) {
                for (int channel = 0; channel < 3; channel++) {
                    colours[3 * (y / SAMPLES * CELLS + x / SAMPLES) + channel] += frame.sample(
                                    (int) ((x + 0.5) * frame.width() / side),
                                    (int) ((y + 0.5) * frame.height() / side),
                                    Math.min(channel, frame.channels() - 1))
                            / (SAMPLES * SAMPLES);
                }
            }
        }
    }

    /** A flash or a fade changes the colours too, but not their pattern. */
    boolean isCutFrom(CutDetector before) {
        double mean = Arrays.stream(colours).average().orElse(0);
        double meanBefore = Arrays.stream(before.colours).average().orElse(0);
        double change = 0;
        double covariance = 0;
        double variance = 0;
        double varianceBefore = 0;
        for (int at = 0; at < colours.length; at++) {
            change += Math.abs(colours[at] - before.colours[at]) / colours.length;
            covariance += (colours[at] - mean) * (before.colours[at] - meanBefore);
            variance += (colours[at] - mean) * (colours[at] - mean);
            varianceBefore += (before.colours[at] - meanBefore) * (before.colours[at] - meanBefore);
        }
        return change > LEAST_CHANGE && covariance <= MOST_CORRELATION * Math.sqrt(variance * varianceBefore);
    }
}
