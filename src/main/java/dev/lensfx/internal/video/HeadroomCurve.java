package dev.lensfx.internal.video;

import dev.lensfx.internal.pixels.ToneCurve;

/**
 * The curve of a limited-range video whose codes are read unscaled, so that those above white are not clipped.
 *
 * <p>In SDR the highest code counts as a light of 1, since that is where such a camera clips. HLG keeps its own scale.
 *
 * @param nominal the curve from black to white
 * @param black the code of black, as a share of the highest code
 * @param white the code of white, likewise
 */
record HeadroomCurve(ToneCurve nominal, double black, double white) implements ToneCurve {
    /** With the levels of ITU-R BT.709 and BT.2100 for so many bits. */
    static HeadroomCurve of(ToneCurve nominal, int bits) {
        double step = (double) (1 << (bits - 8)) / ((1 << bits) - 1);
        return new HeadroomCurve(nominal, 16 * step, 235 * step);
    }

    @Override
    public double toLinear(double stored) {
        return unscaled(stored) * peak() / unscaled(1);
    }

    @Override
    public double toStored(double linear) {
        return black + (white - black) * nominal.toStored(linear * unscaled(1) / peak());
    }

    @Override
    public double peak() {
        return nominal.peak() > 1 ? unscaled(1) : 1;
    }

    private double unscaled(double stored) {
        return nominal.toLinear(Math.max(0, stored - black) / (white - black));
    }
}
