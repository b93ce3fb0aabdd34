package dev.lensfx.cli;

import dev.lensfx.batch.Job;
import dev.lensfx.effect.DiffusionBlur;
import dev.lensfx.effect.Effect;
import dev.lensfx.effect.HexagonBlur;
import dev.lensfx.effect.LensBlur;
import dev.lensfx.effect.Light;
import dev.lensfx.effect.MixBlur;
import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.Setting;
import dev.lensfx.internal.Text;
import dev.lensfx.io.Images;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** {@code lensfx dof}. */
final class DofVerb implements Verb {
    private enum Method {
        LENS,
        DIFFUSION,
        HEXAGON,
        MIX
    }

    @Override
    public Help help() {
        return new Help(
                "dof",
                "Depth of field from a depth map or a mask.",
                List.of(
                        "dof photo.jpg --depth depth.png --focus-at 50%,40% --radius 24 -o out.jpg",
                        "dof render.exr --focal-length 50 --f-number 1.8 --focus 2.5 --blades 6 -o out.exr",
                        "dof photos/ --depth depths/ -o out/"));
    }

    @Override
    public void declare(Options options) {
        BlurOptions.declare(options);
        declareMethods(options);
    }

    static void declareMethods(Options options) {
        options.choice("method", Method.values(), "lens is the default, and looks best")
                .add(LensBlur.BLADES, HexagonBlur.ANGLE, LensBlur.ROUNDNESS, LensBlur.SQUEEZE, LensBlur.RIM)
                .text("aperture", "PICTURE", "lens: any shape, white on black")
                .add(LensBlur.HIGHLIGHTS, DiffusionBlur.STEPS, HexagonBlur.BRIGHTNESS, HexagonBlur.PASSES)
                .add(BlurOptions.SHARP_WITHIN, BlurOptions.BLURRED_BEYOND);
    }

    @Override
    public boolean needsDepth(Arguments arguments) {
        return BlurOptions.needsDepth(arguments);
    }

    @Override
    public Job job(Arguments arguments) {
        BlurOptions blur = new BlurOptions(arguments);
        Function<BlurMap, Effect> method = method(arguments);
        Light light = arguments.choice("light", Light.values(), Light.LINEAR);
        Job job = (shot, means) -> Job.filter(shot, means, method.apply(blur.blur(shot, means)), light);
        return job.rehearsing(method.apply(Job.rehearsalBlur()));
    }

    static Function<BlurMap, Effect> method(Arguments arguments) {
        Method method = arguments.choice("method", Method.values(), Method.LENS);
        for (Method other : Method.values()) {
            List<String> foreign = optionsOf(other);
            foreign.removeAll(optionsOf(method));
            arguments.reject("is for --method " + Text.word(other) + ", not " + Text.word(method), foreign);
        }
        Function<BlurMap, Effect> effect =
                switch (method) {
                    case LENS -> lens(arguments);
                    case DIFFUSION -> blur -> DiffusionBlur.of(blur).steps(arguments.whole(DiffusionBlur.STEPS));
                    case HEXAGON -> blur -> HexagonVerb.shaped(HexagonBlur.of(blur), arguments);
                    case MIX -> MixBlur::of;
                };
        // A wrong setting shows now, and not at each picture.
        Objects.requireNonNull(effect.apply(BlurMap.of(1, 1, new float[1])));
        return effect;
    }

    private static List<String> optionsOf(Method method) {
        List<Setting> settings =
                switch (method) {
                    case LENS ->
                        List.of(
                                LensBlur.BLADES,
                                HexagonBlur.ANGLE,
                                LensBlur.ROUNDNESS,
                                LensBlur.SQUEEZE,
                                LensBlur.RIM,
                                LensBlur.HIGHLIGHTS);
                    case DIFFUSION -> List.of(DiffusionBlur.STEPS);
                    case HEXAGON -> List.of(HexagonBlur.ANGLE, HexagonBlur.BRIGHTNESS, HexagonBlur.PASSES);
                    case MIX -> List.of(BlurOptions.SHARP_WITHIN, BlurOptions.BLURRED_BEYOND);
                };
        List<String> names = new ArrayList<>(method == Method.LENS ? List.of("aperture") : List.of());
        settings.forEach(setting -> names.add(setting.name()));
        return names;
    }

    private static Function<BlurMap, Effect> lens(Arguments arguments) {
        arguments.atMostOneOf("aperture", LensBlur.BLADES.name());
        Image shape = arguments.has("aperture") ? Images.read(Path.of(arguments.text("aperture"))) : null;
        return blur -> {
            LensBlur lens = LensBlur.of(blur)
                    .blades(arguments.whole(LensBlur.BLADES))
                    .angle(arguments.number(HexagonBlur.ANGLE))
                    .roundness(arguments.number(LensBlur.ROUNDNESS))
                    .squeeze(arguments.number(LensBlur.SQUEEZE))
                    .rim(arguments.number(LensBlur.RIM))
                    .highlights(arguments.number(LensBlur.HIGHLIGHTS));
            return shape == null ? lens : lens.aperture(shape);
        };
    }
}
