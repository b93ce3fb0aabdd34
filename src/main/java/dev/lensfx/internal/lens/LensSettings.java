package dev.lensfx.internal.lens;

import dev.lensfx.effect.Look;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.EnumType;
import dev.lensfx.internal.setting.PresetType;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The settings of the lens method. */
public final class LensSettings {

    public static final Setting<Look> LOOK = Setting.of(
            "look",
            new PresetType<>(
                    new EnumType<>(List.of(Look.values()), Map.of("vintage", Look.SWIRL)), LensSettings::valuesOf),
            "lens: a preset, which other options override");
    public static final List<Setting<?>> ALL = Setting.join(
            List.of(LOOK, LensTable.LENS),
            Aperture.SETTINGS,
            Optics.SETTINGS,
            List.of(Grain.AMOUNT, Highlights.AMOUNT));

    private LensSettings() {}

    private static SettingValues valuesOf(Look look) {
        SettingValues photo =
                SettingValues.NONE.with(Highlights.AMOUNT, AutoOrNumber.AUTO).with(Grain.AMOUNT, AutoOrNumber.AUTO);
        return switch (look) {
            case MODERN ->
                photo.with(Aperture.BLADES, 9).with(Aperture.ROUNDNESS, 0.5).with(Optics.CAT_EYE, 0.15);
            case SWIRL -> photo.with(Optics.CAT_EYE, 1.0).with(Optics.FRINGE, 0.25);
            case BUBBLES -> photo.with(Aperture.RIM, 1.0).with(Optics.FRINGE, 0.15);
            case MIRROR -> photo.with(Aperture.OBSTRUCTION, 0.55);
            case ANAMORPHIC ->
                photo.with(Aperture.SQUEEZE, 2.0).with(Optics.CAT_EYE, 0.2).with(Optics.FRINGE, 0.4);
        };
    }

    /** Reads the lens that the values name; null if they name none. Throws if it does not open as wide as they ask. */
    public static @Nullable RayTracer tracerOf(SettingValues values) {
        String name = values.find(LensTable.LENS);
        RayTracer lens = name == null ? null : RayTracer.named(name);
        for (double wanted : values.all(DepthSettings.F_NUMBER)) {
            // The number on a barrel is rounded, and often flatters.
            if (lens != null && wanted < 0.9 * lens.fNumber()) {
                throw UsageException.of(
                        String.valueOf(name),
                        " opens only to f/",
                        Text.number(lens.fNumber(), 2),
                        ", and not to ",
                        DepthSettings.F_NUMBER,
                        " ",
                        Text.number(wanted));
            }
        }
        return lens;
    }
}
