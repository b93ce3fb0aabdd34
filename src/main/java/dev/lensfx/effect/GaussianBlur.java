package dev.lensfx.effect;

import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.effects.GaussianPasses;
import dev.lensfx.internal.effects.MirroredBorder;
import dev.lensfx.internal.setting.SettingValues;

/** A Gaussian blur. For one direction alone, see {@link Chain#blurX} and {@link Chain#blurY}. */
public final class GaussianBlur extends Effect {
    private final SettingValues values;

    private GaussianBlur(SettingValues values) {
        this.values = values;
    }

    /** A blur with this standard deviation in pixels, which reaches three times as far. */
    public static GaussianBlur of(double sigma) {
        return new GaussianBlur(SettingValues.NONE.with(GaussianPasses.SIGMA, sigma));
    }

    /** Cuts the bell off after {@code pixels / 2} taps on each side, whatever its sigma. */
    public GaussianBlur size(int pixels) {
        return new GaussianBlur(values.with(GaussianPasses.SIZE, pixels));
    }

    /** What lies outside the picture. */
    public GaussianBlur border(Border border) {
        return new GaussianBlur(values.with(CommonSettings.BORDER, border));
    }

    @Override
    Passes passes() {
        return MirroredBorder.by(values, bell());
    }

    GaussianPasses bell() {
        return GaussianPasses.of(values);
    }

    @Override
    String settings() {
        return values.describe(GaussianPasses.SETTINGS);
    }
}
