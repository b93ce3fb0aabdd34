package dev.lensfx.internal.depth;

import dev.lensfx.internal.pixels.DisparityRange;

/** How a network's scale and origin have changed between two frames: a disparity d has become scale d + shift. */
public record ScaleShift(double scale, double shift) {
    static final ScaleShift NONE = new ScaleShift(1, 0);

    private static final int ROUNDS = 12;

    /**
     * A cell that misses the fit by more than this share of the range has moved: in the first round, and in the last.
     */
    private static final double WIDEST_TOLERANCE = 0.5;

    private static final double TOLERANCE = 0.04;

    /** The fit is trusted fully if this share of the cells agrees with it, and not at all below {@link #FEW}. */
    private static final double MOST = 0.5;

    private static final double FEW = 0.25;

    /** Where the cells that agree differ by less than this share of the range, they say little of the scale. */
    private static final double FLAT = 0.01;

    /** Carries the focus and the range of a sequence's first frame into a later frame's map. */
    public static FocalPlane carried(FocalPlane first, DisparityMap later, boolean aligns) {
        DisparityMap model = first.disparity();
        ScaleShift drift = aligns && drifts(model)
                ? between(
                        new DepthThumbnail(model.field()),
                        new DepthThumbnail(later.field()),
                        model.range().width())
                : NONE;
        return drift.moved(first, later, model.range());
    }

    static boolean drifts(DisparityMap map) {
        return !map.encoding().isMetric();
    }

    /** Converts a focus and its range to the units of a map that has drifted by this scale and shift. */
    FocalPlane moved(FocalPlane focus, DisparityMap map, DisparityRange range) {
        return focus.moved(map.withRange(of(range)), this::of);
    }

    /**
     * Fits the scale and shift between two maps by iteratively reweighted least squares. Tukey's biweight, with a
     * tolerance that shrinks in each round, leaves out the cells where something has moved.
     */
    static ScaleShift between(DepthThumbnail before, DepthThumbnail after, double range) {
        if (!(range > 0)) {
            return NONE;
        }
        // Maps that have one scale already must stay exactly as they are, whatever moves in them.
        if (NONE.agreement(before, after, 1e-6 * range) > FEW + 0.1
                && NONE.agreement(before, after, TOLERANCE * range) > MOST
                && NONE.spreadOfAgreeing(before, after, 1e-6 * range) > FLAT * range) {
            return NONE;
        }
        ScaleShift fit = NONE.refined(before, after, Double.POSITIVE_INFINITY, range);
        for (int round = 0; round < ROUNDS; round++) {
            fit = fit.refined(
                    before,
                    after,
                    fit.scale * range * Math.max(TOLERANCE, WIDEST_TOLERANCE * Math.pow(0.7, round)),
                    range);
        }
        double trust = Math.max(
                0, Math.min(1, (fit.agreement(before, after, TOLERANCE * fit.scale * range) - FEW) / (MOST - FEW)));
        return new ScaleShift(1 + trust * (fit.scale - 1), trust * fit.shift);
    }

    /**
     * One round of the fit. The scale is the ratio of the standard deviations (reduced major axis regression). An
     * ordinary regression's slope is biased towards 0 by noise, which would shrink the scale a little at every frame.
     */
    private ScaleShift refined(DepthThumbnail before, DepthThumbnail after, double tolerance, double range) {
        double[] sums = moments(before, after, tolerance);
        if (sums[0] == 0) {
            return this;
        }
        double flat = FLAT * range * FLAT * range;
        double ratio = Math.sqrt((sums[4] + flat * 1e-3 * scale * scale) / (sums[3] + flat * 1e-3));
        double next = sums[3] < flat ? scale : ratio;
        return new ScaleShift(next, sums[2] - next * sums[1]);
    }

    private double spreadOfAgreeing(DepthThumbnail before, DepthThumbnail after, double tolerance) {
        return Math.sqrt(moments(before, after, tolerance)[3]);
    }

    private double agreement(DepthThumbnail before, DepthThumbnail after, double tolerance) {
        return moments(before, after, tolerance)[0] / (DepthThumbnail.SIDE * DepthThumbnail.SIDE);
    }

    /** Of the cells that agree with this fit: their total weight, the means before and after, and the two variances. */
    private double[] moments(DepthThumbnail before, DepthThumbnail after, double tolerance) {
        double[] sums = new double[5];
        for (int y = 0; y < DepthThumbnail.SIDE; y++) {
            for (int x = 0; x < DepthThumbnail.SIDE; x++) {
                double p = before.at(x, y);
                double q = after.at(x, y);
                double off = (q - of(p)) / tolerance;
                double weight = Math.abs(off) < 1 ? (1 - off * off) * (1 - off * off) : 0;
                sums[0] += weight;
                sums[1] += weight * p;
                sums[2] += weight * q;
                sums[3] += weight * p * p;
                sums[4] += weight * q * q;
            }
        }
        for (int index = 1; index < sums.length; index++) {
            sums[index] /= Math.max(sums[0], 1e-30);
        }
        sums[3] = Math.max(0, sums[3] - sums[1] * sums[1]);
        sums[4] = Math.max(0, sums[4] - sums[2] * sums[2]);
        return sums;
    }

    double of(double disparity) {
        return scale * disparity + shift;
    }

    DisparityRange of(DisparityRange span) {
        return new DisparityRange(of(span.far()), of(span.near()));
    }

    /** This drift, and then another. */
    ScaleShift then(ScaleShift next) {
        return new ScaleShift(next.scale * scale, next.of(shift));
    }
}
