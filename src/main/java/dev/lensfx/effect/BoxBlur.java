package dev.lensfx.effect;

import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;

/** The mean over a square, at a cost that does not grow with its size. */
public final class BoxBlur extends Effect {
    private final SettingValues values;

    private BoxBlur(SettingValues values) {
        this.values = values;
    }

    /** A square {@code 2 * radius + 1} pixels wide. The radius may be fractional. */
    public static BoxBlur of(double radius) {
        return new BoxBlur(SettingValues.NONE.with(BoxPasses.RADIUS, radius));
    }

    /** What lies outside the picture. */
    public BoxBlur border(Border border) {
        return new BoxBlur(values.with(CommonSettings.BORDER, border));
    }

    @Override
    Passes passes() {
        return BoxPasses.of(values);
    }

    @Override
    String settings() {
        return "radius=" + values.text(BoxPasses.RADIUS) + ", " + values.describe(List.of(CommonSettings.BORDER));
    }
}
