package dev.lensfx.internal.job.verbs;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.effects.MixPasses;
import dev.lensfx.internal.effects.diffusion.DiffusionPasses;
import dev.lensfx.internal.effects.hexagon.HexagonPasses;
import dev.lensfx.internal.effects.lens.AperturePicture;
import dev.lensfx.internal.effects.lens.LensPasses;
import dev.lensfx.internal.effects.lens.LensSettings;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.setting.AutoOr;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Typed;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.text.Misuse;
import dev.lensfx.internal.text.Text;
import dev.lensfx.io.Images;
import dev.lensfx.job.BlurMethod;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The methods of {@code dof}: their settings, and their passes for a blur map. */
public final class Methods {
    public static final Setting<BlurMethod> METHOD = Setting.choice(
                    "method", BlurMethod.values(), "lens is the default, and looks best")
            .orElse(BlurMethod.LENS);

    private Methods() {}

    public static List<Setting<?>> settings() {
        List<Setting<?>> all = List.of(METHOD);
        for (BlurMethod method : BlurMethod.values()) {
            all = Setting.join(all, settingsOf(method));
        }
        return all;
    }

    public static List<Setting<?>> settingsOf(BlurMethod method) {
        return switch (method) {
            case LENS -> LensSettings.ALL;
            case DIFFUSION -> DiffusionPasses.SETTINGS;
            case HEXAGON -> HexagonPasses.SETTINGS;
            case MIX -> BlurChoices.ZONE;
        };
    }

    /** The methods that take a setting; empty if it belongs to none of them. */
    public static List<BlurMethod> taking(Setting<?> setting) {
        return Arrays.stream(BlurMethod.values())
                .filter(method -> settingsOf(method).contains(setting))
                .toList();
    }

    /** With automatic highlights, unless the values say otherwise or their method has none. */
    public static Values forPhotos(Values values) {
        return values.get(METHOD) == BlurMethod.LENS && !values.has(LensSettings.HIGHLIGHTS)
                ? values.with(LensSettings.HIGHLIGHTS, AutoOr.AUTO)
                : values;
    }

    /** Fails for a setting of another method than the chosen one. */
    public static Function<BlurMap, Passes> passes(Values values) {
        BlurMethod method = values.get(METHOD);
        for (BlurMethod other : BlurMethod.values()) {
            List<Setting<?>> foreign = new ArrayList<>(settingsOf(other));
            foreign.removeAll(settingsOf(method));
            values.reject(foreign, "is for ", METHOD, " ", Text.word(other), ", not ", Text.word(method));
        }
        return switch (method) {
            case LENS -> lens(values);
            case DIFFUSION -> blur -> DiffusionPasses.of(blur, values);
            case HEXAGON -> blur -> HexagonPasses.of(blur, values);
            case MIX -> MixPasses::new;
        };
    }

    private static Function<BlurMap, Passes> lens(Values values) {
        values.atMostOneOf(LensSettings.APERTURE, LensSettings.BLADES);
        String file = values.find(LensSettings.APERTURE);
        if (file != null && Typed.tidy(file).matches("[fƒ]?/?[\\d.]+") && !Files.exists(Path.of(file))) {
            throw Misuse.of(
                    LensSettings.APERTURE,
                    " is a picture of the bokeh's shape; for a lens at ",
                    file,
                    ", give ",
                    DepthSettings.F_NUMBER,
                    " ",
                    file,
                    " with ",
                    DepthSettings.FOCAL_LENGTH);
        }
        AperturePicture shape = file == null ? null : new AperturePicture(Images.read(Path.of(file)));
        return blur -> LensPasses.of(blur, values, shape);
    }
}
