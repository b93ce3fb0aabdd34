package dev.lensfx.internal.effects;

import dev.lensfx.effect.Border;
import dev.lensfx.internal.setting.Setting;

/** The settings that several effects have. */
public final class CommonSettings {
    public static final Setting<Double> ANGLE = Setting.number(
                    "angle", "DEGREES", -360, 360, "turns the shape counter-clockwise; at 0 a corner points up")
            .orElse(0.0);

    public static final Setting<Border> BORDER = Setting.choice(
                    "border", Border.values(), "mirror keeps lights on the border from glowing too much")
            .orElse(Border.CLAMP);

    private CommonSettings() {}
}
