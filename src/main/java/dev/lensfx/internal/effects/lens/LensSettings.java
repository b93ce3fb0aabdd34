package dev.lensfx.internal.effects.lens;

import dev.lensfx.effect.Look;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.setting.AutoOr;
import dev.lensfx.internal.setting.Choice;
import dev.lensfx.internal.setting.Presets;
import dev.lensfx.internal.setting.Real;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.setting.Whole;
import java.util.List;
import java.util.Map;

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

    public static final Setting<Double> OBSTRUCTION = Setting.real(
                    "obstruction", "R", 0, 0.9, "lens: a dark middle, as a mirror lens has")
            .orElse(0.0);
    public static final Setting<Double> CAT_EYE = Setting.real(
                    "cat-eye", "R", 0, 1, "lens: bokeh narrows towards the frame's edge, and swirls")
            .orElse(0.0);
    public static final Setting<Double> FRINGE = Setting.real(
                    "fringe", "R", 0, 1, "lens: green rims behind the focus, magenta in front")
            .orElse(0.0);
    public static final Setting<Double> GRAIN = Setting.of(
                    "grain",
                    new AutoOr(new Real("LEVELS", 0, 30)),
                    "lens: noise for the blur, in levels of 255; auto matches the photo")
            .orElse(0.0);
    public static final Setting<Look> LOOK = Setting.of(
            "look",
            new Presets<>(new Choice<>(List.of(Look.values()), Map.of("vintage", Look.SWIRL)), LensSettings::valuesOf),
            "lens: a preset, which other options override");
    public static final List<Setting<?>> ALL = List.of(
            LOOK,
            BLADES,
            CommonSettings.ANGLE,
            ROUNDNESS,
            SQUEEZE,
            RIM,
            OBSTRUCTION,
            APERTURE,
            CAT_EYE,
            FRINGE,
            GRAIN,
            HIGHLIGHTS);

    private LensSettings() {}

    private static Values valuesOf(Look look) {
        Values photo = Values.NONE.with(HIGHLIGHTS, AutoOr.AUTO).with(GRAIN, AutoOr.AUTO);
        return switch (look) {
            case MODERN -> photo.with(BLADES, 9).with(ROUNDNESS, 0.5).with(CAT_EYE, 0.15);
            case SWIRL -> photo.with(CAT_EYE, 1.0).with(FRINGE, 0.25);
            case BUBBLES -> photo.with(RIM, 1.0).with(FRINGE, 0.15);
            case MIRROR -> photo.with(OBSTRUCTION, 0.55);
            case ANAMORPHIC -> photo.with(SQUEEZE, 2.0).with(CAT_EYE, 0.2).with(FRINGE, 0.4);
        };
    }
}
