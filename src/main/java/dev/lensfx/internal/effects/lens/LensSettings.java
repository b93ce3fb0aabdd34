package dev.lensfx.internal.effects.lens;

import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.setting.AutoOr;
import dev.lensfx.internal.setting.Real;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Whole;
import java.util.List;

/** The settings of the lens method. */
public final class LensSettings {
    public static final Setting<Integer> BLADES = Setting.of(
                    "blades", new Whole("N", 3, 16, "a disc"), "lens: 0 is a disc, 3 or more a polygon")
            .orElse(0);

    public static final Setting<Double> ROUNDNESS = Setting.real(
                    "roundness", "R", 0, 1, "lens: bends the blades towards a circle")
            .orElse(0.0);

    public static final Setting<Double> SQUEEZE = Setting.real(
                    "squeeze", "RATIO", 0.25, 4, "lens: height over width; 2 is anamorphic")
            .orElse(1.0);

    public static final Setting<Double> RIM = Setting.real(
                    "rim", "R", -1, 1, "lens: a brighter edge, or below 0 a softer one")
            .orElse(0.0);

    public static final Setting<String> APERTURE =
            Setting.text("aperture", "PICTURE", "lens: any shape, white on black");

    public static final Setting<Double> HIGHLIGHTS = Setting.of(
                    "highlights",
                    new AutoOr(new Real("AMOUNT", 0, 10)),
                    "lens: opens clipped lights into bokeh; auto, as with estimated depth, finds lamps")
            .orElse(0.0)
            .as(Setting.Role.LOOK_IF_GIVEN);

    public static final List<Setting<?>> ALL =
            List.of(BLADES, CommonSettings.ANGLE, ROUNDNESS, SQUEEZE, RIM, APERTURE, HIGHLIGHTS);

    private LensSettings() {}
}
