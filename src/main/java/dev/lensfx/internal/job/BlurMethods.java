package dev.lensfx.internal.job;

import dev.lensfx.image.SampleType;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DepthSettings;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.effects.DiffusionPasses;
import dev.lensfx.internal.effects.HexagonPasses;
import dev.lensfx.internal.effects.MixPasses;
import dev.lensfx.internal.lens.Aperture;
import dev.lensfx.internal.lens.AperturePicture;
import dev.lensfx.internal.lens.Highlights;
import dev.lensfx.internal.lens.LensPasses;
import dev.lensfx.internal.lens.LensSettings;
import dev.lensfx.internal.lens.RayTracer;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.InputParser;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.io.Images;
import dev.lensfx.job.BlurMethod;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The methods of {@code dof}: their settings, and their passes for a given circle of confusion. */
public final class BlurMethods {
    public static final Setting<BlurMethod> METHOD = Setting.choice(
                    "method", BlurMethod.values(), "lens is the default, and looks best")
            .orElse(BlurMethod.LENS);

    private BlurMethods() {}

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
            case MIX -> CocOptions.MIX_DISTANCES;
        };
    }

    /** The methods that have this setting; empty if none has. */
    public static List<BlurMethod> taking(Setting<?> setting) {
        return Arrays.stream(BlurMethod.values())
                .filter(method -> settingsOf(method).contains(setting))
                .toList();
    }

    /**
     * Unless highlights were given, a photograph's clipped lights are restored, or they would not open into bokeh.
     * Floats are not clipped, and the guess would spoil a render's white surfaces.
     */
    public static SettingValues forScene(SettingValues values, Scene scene) {
        DepthPipeline depth = scene.maps().estimated() ? null : scene.maps().depth();
        boolean alone = scene.focus() == null || scene.frame().origin() == Frame.Origin.STILL;
        return guessesHighlights(values)
                        && scene.picture().type() != SampleType.FLOAT
                        && (depth == null || !depth.isRendered(alone))
                ? forPhotos(values)
                : values;
    }

    static boolean guessesHighlights(SettingValues values) {
        return values.get(METHOD) == BlurMethod.LENS
                && !values.has(Highlights.AMOUNT)
                && !values.has(LensSettings.LOOK);
    }

    static SettingValues forPhotos(SettingValues values) {
        return guessesHighlights(values) ? values.with(Highlights.AMOUNT, AutoOrNumber.AUTO) : values;
    }

    /** A method whose files have been read. */
    interface ForBlur {
        /** {@code focusMetres} is NaN if it is not known. */
        Passes passes(CocMap coc, SettingValues values, double focusMetres);
    }

    public static Function<CocMap, Passes> passes(SettingValues values) {
        ForBlur method = method(values);
        return coc -> method.passes(coc, values, Double.NaN);
    }

    /** The chosen method. Throws if a setting was given that belongs to another one. */
    static ForBlur method(SettingValues values) {
        BlurMethod method = values.get(METHOD);
        for (BlurMethod other : BlurMethod.values()) {
            List<Setting<?>> ofOtherMethod = new ArrayList<>(settingsOf(other));
            ofOtherMethod.removeAll(settingsOf(method));
            values.reject(ofOtherMethod, "is for ", METHOD, " ", Text.word(other), ", not ", Text.word(method));
        }
        return switch (method) {
            case LENS -> lens(values);
            case DIFFUSION -> (coc, own, metres) -> DiffusionPasses.of(coc, own);
            case HEXAGON -> (coc, own, metres) -> HexagonPasses.of(coc, own);
            case MIX -> (coc, own, metres) -> new MixPasses(coc);
        };
    }

    private static ForBlur lens(SettingValues values) {
        values.atMostOneOf(Aperture.PICTURE, Aperture.BLADES);
        String file = values.find(Aperture.PICTURE);
        if (file != null && InputParser.normalize(file).matches("[fƒ]?/?[\\d.]+") && !Files.exists(Path.of(file))) {
            throw UsageException.of(
                    Aperture.PICTURE,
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
        RayTracer glass = LensSettings.tracerOf(values);
        return (coc, own, metres) -> LensPasses.of(coc, own, shape, glass, metres);
    }
}
