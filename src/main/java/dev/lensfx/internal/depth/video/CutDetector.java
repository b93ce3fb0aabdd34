package dev.lensfx.internal.depth.video;

import dev.lensfx.image.Image;
import java.util.Arrays;

/** A frame's colours on a coarse grid, by which a cut is told from movement. */
final class CutDetector {
    private static final int CELLS = 12;
    private static final int SAMPLES = 6;

    /** A cut changes the cells by more than this on average, where white is 1, and leaves them this little alike. */
    private static final double CHANGED = 0.05;

    private static final double ALIKE = 0.6;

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
        double together = 0;
        double own = 0;
        double other = 0;
        for (int at = 0; at < colours.length; at++) {
            change += Math.abs(colours[at] - before.colours[at]) / colours.length;
            together += (colours[at] - mean) * (before.colours[at] - meanBefore);
            own += (colours[at] - mean) * (colours[at] - mean);
            other += (before.colours[at] - meanBefore) * (before.colours[at] - meanBefore);
        }
        return change > CHANGED && together <= ALIKE * Math.sqrt(own * other);
    }
}
