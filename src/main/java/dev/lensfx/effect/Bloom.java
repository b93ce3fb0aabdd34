package dev.lensfx.effect;

import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;

/** A glow around bright things: a bright pass, blurred and screened over the picture. */
public final class Bloom extends Effect {

    /** What is compared with the threshold. */
    public enum Key {
        /** The brightness, of which pure red and blue have little. */
        LUMA,
        /** The largest of the three channels. */
        MAX
    }

    private final SettingValues values;

    private Bloom(SettingValues values) {
        this.values = values;
    }

    /** The classic settings: threshold 0.5, size 20, sigma 50, strength 1. */
    public static Bloom classic() {
        return new Bloom(SettingValues.NONE);
    }

    /** Pixels whose luma exceeds this glow; white is 1. */
    public Bloom threshold(double luma) {
        return with(BloomPasses.THRESHOLD, luma);
    }

    /** The width of the glow in pixels. */
    public Bloom size(int pixels) {
        return with(BloomPasses.SIZE, pixels);
    }

    /** The standard deviation of the glow in pixels. Unless a size is set too, the glow reaches three times as far. */
    public Bloom sigma(double pixels) {
        return with(BloomPasses.SIGMA, pixels);
    }

    /** Scales the glow. */
    public Bloom strength(double factor) {
        return with(BloomPasses.STRENGTH, factor);
    }

    /** The glow fades in from this far below the threshold to this far above it, so that a fade does not flash. */
    public Bloom knee(double luma) {
        return with(BloomPasses.KNEE, luma);
    }

    /** What is compared with the threshold; by default the luma. */
    public Bloom key(Key key) {
        return with(BloomPasses.KEY, key);
    }

    /** The mean of 1 to 8 glows, each twice as wide as the last: a bright core and a long tail. */
    public Bloom levels(int count) {
        return with(BloomPasses.LEVELS, count);
    }

    /** What lies outside the picture. */
    public Bloom border(Border border) {
        return with(CommonSettings.BORDER, border);
    }

    private <T> Bloom with(Setting<T> setting, T value) {
        return new Bloom(values.with(setting, value));
    }

    @Override
    Passes passes() {
        return BloomPasses.of(values);
    }

    @Override
    String settings() {
        return BloomPasses.resolved(values).describe(BloomPasses.SETTINGS);
    }
}
