package dev.lensfx.internal.depth;

import static dev.lensfx.internal.depth.DepthThumbnail.SIDE;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.pixels.NormalizedRect;
import dev.lensfx.internal.pixels.Ramp;
import org.jspecify.annotations.Nullable;

/**
 * Finds the likely subject. Each cell of a thumbnail is weighted by how central it is, how far it stands in front of
 * what is beside it, and how much its colour stands out. The weights then vote for a depth, and the heaviest cell near
 * that depth wins.
 */
final class SubjectDetector {
    /** The horizontal standard deviation of the Gaussian centre prior, as a fraction of the picture's width. */
    private static final double CENTRE_SIGMA = 0.16;

    private static final NormalizedPoint CENTRE = new NormalizedPoint(0.5, 0.48);
    private static final int BINS = 32;

    /** A focus at the map's far end would leave no background, so a cell counts by how far it is from there. */
    private static final Ramp BACKGROUND_BEHIND = new Ramp(0.1f, 0.8f);

    /** Neighbouring cells that differ by less than this share of the map's range lie on one surface. */
    private static final double SAME_SURFACE = 0.08;

    private SubjectDetector() {}

    /**
     * A point on the subject: the top left corner of the winning cell, which is where the thumbnail sampled the map.
     *
     * @param picture gives the colours. If its metadata has a subject area, that replaces the centre prior and the
     *     colour saliency
     */
    static NormalizedPoint find(DepthThumbnail map, DisparityRange span, @Nullable Image picture) {
        NormalizedRect named = picture == null ? null : picture.metadata().subject();
        double[] saliency = picture == null || named != null ? null : ColourSaliency.of(picture);
        NormalizedPoint centre = named == null ? CENTRE : named.centre();
        double across = named == null ? CENTRE_SIGMA : Math.max(0.5 / SIDE, named.width() / 4);
        double down = named == null ? CENTRE_SIGMA * Math.sqrt(2) : Math.max(0.5 / SIDE, named.height() / 4);
        double width = Math.max(span.width(), 1e-20);
        double[] weights = new double[SIDE * SIDE];
        int[] bins = new int[SIDE * SIDE];
        double[] histogram = new double[BINS];
        for (int y = 0; y < SIDE; y++) {
            double[] prominences = prominences(map, y);
            for (int x = 0; x < SIDE; x++) {
                double dx = ((double) x / SIDE - centre.x()) / across;
                double dy = ((double) y / SIDE - centre.y()) / down;
                double central = Math.exp(-(dx * dx + dy * dy) / 2);
                int cell = y * SIDE + x;
                weights[cell] = central
                        * (0.02 + Math.min(0.5, prominences[x] / width))
                        * (named != null
                                ? 1
                                : 0.05 + BACKGROUND_BEHIND.at((float) ((map.at(x, y) - span.far()) / width)))
                        * (saliency == null ? 1 : saliency[cell] * saliency[cell]);
                bins[cell] = (int) Math.max(0, Math.min(BINS - 1, (map.at(x, y) - span.far()) / width * BINS));
                histogram[bins[cell]] += weights[cell];
            }
        }
        int best = 0;
        double bestScore = -1;
        for (int cell = 0; cell < weights.length; cell++) {
            int bin = bins[cell];
            double support =
                    histogram[bin] + 0.5 * (histogram[Math.max(bin - 1, 0)] + histogram[Math.min(bin + 1, BINS - 1)]);
            double score = support * weights[cell];
            // Solidity is at most 1, so it matters only for a cell that could still win.
            if (score <= bestScore) {
                continue;
            }
            score *= solidity(map, cell % SIDE, cell / SIDE, SAME_SURFACE * width);
            if (score > bestScore) {
                bestScore = score;
                best = cell;
            }
        }
        int row = best / SIDE;
        return new NormalizedPoint((double) (best % SIDE) / SIDE, (double) row / SIDE);
    }

    /**
     * Falls for each of a cell's eight neighbours that lies at another depth. A point on a spoke or a strand would be
     * a poor seed for the subject's region.
     */
    private static double solidity(DepthThumbnail map, int x, int y, double tolerance) {
        double solidity = 1;
        for (int row = Math.max(0, y - 1); row <= Math.min(SIDE - 1, y + 1); row++) {
            for (int column = Math.max(0, x - 1); column <= Math.min(SIDE - 1, x + 1); column++) {
                solidity *= Math.abs(map.at(column, row) - map.at(x, y)) > tolerance ? 0.7 : 1;
            }
        }
        return solidity;
    }

    /**
     * How much nearer each cell of a row is, in disparity, than the farthest cells to its left and right.
     * The nearer of those two counts most. A floor has no prominence, since each of its rows has one depth.
     */
    private static double[] prominences(DepthThumbnail map, int y) {
        float[] lefts = new float[SIDE];
        for (int x = 0; x < SIDE; x++) {
            lefts[x] = x == 0 ? map.at(x, y) : Math.min(lefts[x - 1], map.at(x, y));
        }
        double[] prominences = new double[SIDE];
        float right = Float.POSITIVE_INFINITY;
        for (int x = SIDE - 1; x >= 0; x--) {
            right = Math.min(right, map.at(x, y));
            prominences[x] = map.at(x, y) - (0.75 * Math.max(lefts[x], right) + 0.25 * Math.min(lefts[x], right));
        }
        return prominences;
    }
}
