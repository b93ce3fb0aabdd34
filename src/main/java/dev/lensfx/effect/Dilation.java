package dev.lensfx.effect;

import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.effects.DilationPasses;
import dev.lensfx.internal.setting.SettingValues;

/** Grows bright things: each pixel takes the whole colour of the brightest one near it. Alpha stays as it is. */
public final class Dilation extends Effect {

    /** The shape into which a point grows. */
    public enum Footprint {
        /** A square. */
        RECT,
        /** A square on its corner. */
        DIAMOND,
        /** A disc. */
        CIRCLE
    }

    private final SettingValues values;
    private final DilationPasses passes;

    private Dilation(SettingValues values) {
        this.values = values;
        this.passes = new DilationPasses(values);
    }

    /** A circle with this many taps on each side of its centre, one pixel apart. */
    public static Dilation of(int size) {
        return new Dilation(SettingValues.NONE.with(DilationPasses.SIZE, size));
    }

    /** The shape into which a point grows. */
    public Dilation shape(Footprint footprint) {
        return new Dilation(values.with(DilationPasses.SHAPE, footprint));
    }

    /** Pixels between two taps. With a fraction above 1, the cost grows with the square of the size. */
    public Dilation separation(double pixels) {
        return new Dilation(values.with(DilationPasses.SEPARATION, pixels));
    }

    /** A colour whose luma is below {@code min} does not grow; from {@code max} on it grows fully. White is 1. */
    public Dilation thresholds(double min, double max) {
        return new Dilation(values.with(DilationPasses.MIN_THRESHOLD, min).with(DilationPasses.MAX_THRESHOLD, max));
    }

    @Override
    Passes passes() {
        return passes;
    }

    @Override
    String settings() {
        return values.describe(DilationPasses.SETTINGS);
    }
}
