package dev.lensfx.internal.lens;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.ToneCurve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A picture's noise, in square roots of linear light.
 *
 * @param byLevel the standard deviation of grey in each quarter of the way from black to white
 * @param colour that of the two colour differences, over that of grey
 * @param spread the weight k of the filter (k, 1, k) that makes white noise as coarse as this noise
 */
record NoiseProfile(List<Double> byLevel, double colour, double spread) {
    private static final int LEVELS = 4;
    private static final int SIDE = 8;
    private static final int MOST_BLOCKS = 3000;

    /** This share of the blocks is taken to hold nothing but noise. A photo full of foliage has few such. */
    private static final double QUIET = 0.04;

    /**
     * The QUIET quantile of chi-square with 61 degrees of freedom, divided by 64: the variance that such a block shows
     * for noise of variance 1. A block has 64 pixels, and fitting a plane takes 3 degrees.
     */
    private static final double QUIET_VARIANCE = 0.673;

    /**
     * A standard deviation above this, or above MOST_ABOVE_QUIET times the whole picture's, is taken for texture and is
     * capped.
     */
    private static final double MOST_NOISE = 20 / 255.0;

    private static final double MOST_ABOVE_QUIET = 1.7;

    /**
     * A block's mean level, and the statistics of its residual after a plane is fitted: the variances of grey and of
     * colour, and the covariance of grey with the pixel below.
     */
    private record Block(double level, double grey, double colour, double withNext) {}

    /** Grey noise of one strength, in levels of 255. */
    static NoiseProfile even(double levels) {
        return new NoiseProfile(Collections.nCopies(LEVELS, levels / 255), 0, 0.2);
    }

    /** From the quietest blocks of each brightness. */
    static NoiseProfile in(Image picture) {
        List<Block> blocks = blocksOf(picture);
        blocks.sort(Comparator.comparingDouble(Block::grey));
        if (blocks.isEmpty()) {
            return even(0);
        }
        double overall = deviationOf(blocks);
        List<Double> byLevel = new ArrayList<>();
        for (int level = 0; level < LEVELS; level++) {
            int wanted = level;
            List<Block> own = blocks.stream()
                    .filter(block -> Math.min(LEVELS - 1, (int) (block.level() * LEVELS)) == wanted)
                    .toList();
            byLevel.add(Math.min(
                    MOST_NOISE,
                    own.size() * QUIET < 3 ? overall : Math.min(deviationOf(own), MOST_ABOVE_QUIET * overall)));
        }
        double grey = 1e-12;
        double colour = 0;
        double withNext = 0;
        for (Block block : blocks.subList(0, 1 + (int) (2 * QUIET * blocks.size()))) {
            grey += block.grey();
            colour += block.colour();
            withNext += block.withNext();
        }
        // The filter k, 1, k gives neighbours a correlation of 2k / (1 + 2k²).
        double correlation = Math.max(1e-6, Math.min(0.7, withNext / grey));
        // The blocks were chosen for their low variance in grey, which says nothing of that in colour.
        return new NoiseProfile(
                byLevel,
                Math.min(2, Math.sqrt(colour * QUIET_VARIANCE / grey)),
                (1 - Math.sqrt(1 - 2 * correlation * correlation)) / (2 * correlation));
    }

    NoiseProfile times(double factor) {
        return new NoiseProfile(
                byLevel.stream().map(deviation -> factor * deviation).toList(), colour, spread);
    }

    float[] deviations() {
        float[] deviations = new float[LEVELS];
        for (int level = 0; level < LEVELS; level++) {
            deviations[level] = byLevel.get(level).floatValue();
        }
        return deviations;
    }

    private static double deviationOf(List<Block> sorted) {
        return Math.sqrt(sorted.get((int) (QUIET * sorted.size())).grey() / QUIET_VARIANCE);
    }

    private static List<Block> blocksOf(Image picture) {
        int step = SIDE * (int) Math.ceil(Math.sqrt((double) picture.width() * picture.height() / MOST_BLOCKS) / SIDE);
        DoubleUnaryOperator root = rootsFor(picture);
        List<Block> blocks = new ArrayList<>();
        for (int top = 0; top + SIDE <= picture.height(); top += step) {
            for (int left = 0; left + SIDE <= picture.width(); left += step) {
                Block block = blockAt(picture, left, top, root);
                // What is clipped, crushed or transparent has lost its noise.
                boolean clipped = block.level() < 0.02 || (block.level() > 0.98 && picture.type() != SampleType.FLOAT);
                if (!clipped
                        && Double.isFinite(block.grey() + block.colour())
                        && (!picture.hasAlpha() || picture.sample(left, top, 3) > 0.5)) {
                    blocks.add(block);
                }
            }
        }
        return blocks;
    }

    private static DoubleUnaryOperator rootsFor(Image picture) {
        if (picture.type() == SampleType.FLOAT) {
            return linear -> Math.sqrt(Math.max(0, linear));
        }
        ToneCurve curve = picture.metadata().curve();
        double[] roots = new double[picture.type().white() + 1];
        Arrays.setAll(roots, stored -> Math.sqrt(Math.max(0, curve.toLinear(stored / (roots.length - 1.0)))));
        return stored -> roots[(int) (stored * (roots.length - 1) + 0.5)];
    }

    private static Block blockAt(Image picture, int left, int top, DoubleUnaryOperator root) {
        double[] grey = new double[SIDE * SIDE];
        double[] redness = new double[SIDE * SIDE];
        double[] greenness = new double[SIDE * SIDE];
        double[] rgb = new double[3];
        for (int at = 0; at < grey.length; at++) {
            for (int channel = 0; channel < 3; channel++) {
                rgb[channel] = root.applyAsDouble(
                        picture.sample(left + at % SIDE, top + at / SIDE, Math.min(channel, picture.channels() - 1)));
            }
            grey[at] = (rgb[0] + rgb[1] + rgb[2]) / 3;
            redness[at] = (rgb[0] - rgb[2]) / Math.sqrt(6);
            greenness[at] = (2 * rgb[1] - rgb[0] - rgb[2]) / Math.sqrt(18);
        }
        double level = flatten(grey);
        flatten(redness);
        flatten(greenness);
        return new Block(
                level,
                covariance(grey, 0),
                (covariance(redness, 0) + covariance(greenness, 0)) / 2,
                covariance(grey, SIDE));
    }

    /** Takes out the plane that fits best, and returns the mean. */
    private static double flatten(double[] values) {
        double middle = (SIDE - 1) / 2.0;
        double squares = values.length * (SIDE * SIDE - 1) / 12.0;
        double mean = 0;
        double across = 0;
        double down = 0;
        for (int at = 0; at < values.length; at++) {
            mean += values[at] / values.length;
            across += values[at] * (at % SIDE - middle) / squares;
            down += values[at] * (Math.floorDiv(at, SIDE) - middle) / squares;
        }
        for (int at = 0; at < values.length; at++) {
            values[at] -= mean + across * (at % SIDE - middle) + down * (Math.floorDiv(at, SIDE) - middle);
        }
        return mean;
    }

    private static double covariance(double[] values, int apart) {
        double sum = 0;
        for (int at = apart; at < values.length; at++) {
            sum += values[at] * values[at - apart];
        }
        return sum / (values.length - apart);
    }
}
