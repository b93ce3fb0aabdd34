package dev.lensfx.effect;

import static dev.lensfx.Pictures.paint;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.effects.GaussianPasses;
import dev.lensfx.internal.effects.Mirrored;
import dev.lensfx.internal.effects.dilation.DilationPasses;
import dev.lensfx.internal.effects.hexagon.HexagonPasses;
import dev.lensfx.internal.effects.lens.LensSettings;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.job.verbs.Methods;
import dev.lensfx.internal.pixels.Radii;
import dev.lensfx.internal.setting.AutoOr;
import dev.lensfx.internal.setting.Flag;
import dev.lensfx.internal.setting.Real;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Type;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.setting.Whole;
import dev.lensfx.internal.text.Misuse;
import dev.lensfx.io.Images;
import dev.lensfx.job.BlurMethod;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;

/**
 * An effect with all of its settings drawn together from their declarations. A setting of a new type fails here, until
 * this can draw it.
 *
 * @param name a verb, or a method of dof
 */
public record Drawn(String name, Values values, Function<BlurMap, Passes> passes) {
    /** Wider sizes only take longer, and would not fit the tiles of the tests. */
    private static final double WIDEST = 9;

    public static List<String> names() {
        List<String> names = new ArrayList<>(List.of("gaussian", "box", "even hexagon", "bloom", "dilation"));
        Arrays.stream(BlurMethod.values()).map(Enum::name).forEach(names::add);
        return names;
    }

    /** Draws again until the settings go together. */
    public static Drawn of(String name, Random random, Path folder) {
        for (int tries = 0; ; tries++) {
            try {
                return draw(name, random, folder);
            } catch (Misuse notTogether) {
                if (tries == 200) {
                    throw notTogether;
                }
            }
        }
    }

    private static Drawn draw(String name, Random random, Path folder) {
        Function<List<? extends Setting<?>>, Values> draw = settings -> values(settings, random, folder);
        return switch (name) {
            case "gaussian" ->
                even(
                        name,
                        draw.apply(GaussianPasses.SETTINGS),
                        values -> Mirrored.by(values, GaussianPasses.of(values)));
            case "box" -> even(name, draw.apply(List.of(BoxPasses.RADIUS, CommonSettings.BORDER)), BoxPasses::of);
            case "bloom" -> {
                Values values = draw.apply(BloomPasses.SETTINGS);
                // Each level doubles the size.
                yield even(
                        name, values.with(BloomPasses.LEVELS, 1 + values.get(BloomPasses.LEVELS) / 3), BloomPasses::of);
            }
            case "dilation" -> even(name, draw.apply(DilationPasses.SETTINGS), DilationPasses::new);
            case "even hexagon" ->
                even(
                        name,
                        draw.apply(Setting.join(HexagonPasses.EVEN_SETTINGS, List.of(Radii.RADIUS))),
                        values -> HexagonPasses.of(values.get(Radii.RADIUS), values));
            default -> {
                BlurMethod method = BlurMethod.valueOf(name);
                Values values = draw.apply(Methods.settingsOf(method)).with(Methods.METHOD, method);
                yield new Drawn(name, values, Methods.passes(values));
            }
        };
    }

    private static Drawn even(String name, Values values, Function<Values, Passes> passes) {
        Passes same = passes.apply(values);
        return new Drawn(name, values, blur -> same);
    }

    private static Values values(List<? extends Setting<?>> settings, Random random, Path folder) {
        Map<String, String> texts = new HashMap<>();
        for (Setting<?> setting : settings) {
            if (random.nextInt(5) > 0) {
                texts.put(setting.name(), text(setting, random, folder));
            }
        }
        return Values.parse(settings, texts);
    }

    private static String text(Setting<?> setting, Random random, Path folder) {
        Type<?> type = setting.type();
        if (type instanceof AutoOr either) {
            if (random.nextInt(4) == 0) {
                return "auto";
            }
            type = either.number();
        }
        if (type instanceof Real real) {
            return Double.toString(number(real.label(), real.min(), real.max(), random));
        }
        if (type instanceof Whole whole) {
            return Long.toString(Math.round(number(whole.label(), whole.min(), whole.max(), random)));
        }
        if (!type.words().isEmpty()) {
            return type.words().get(random.nextInt(type.words().size()));
        }
        if (type instanceof Flag) {
            return "true";
        }
        if (type.label().equals("PICTURE")) {
            Path file = folder.resolve("shape.png");
            int side = 3 + random.nextInt(20);
            Images.write(
                    paint(side, 12, 1, SampleType.UINT8, (x, y, channel) -> x + y > side / 2 ? random.nextDouble() : 0),
                    file);
            return file.toString();
        }
        throw new AssertionError("cannot draw " + setting + ", which is a " + type);
    }

    /** Often one of the ends, where faults are. */
    private static double number(String label, double min, double max, Random random) {
        double top = label.equals("LUMA") ? 1.5 : label.matches("PIXELS.*|RADIUS|TAPS") ? WIDEST : max;
        return switch (random.nextInt(6)) {
            case 0 -> min;
            case 1 -> top;
            default -> min + (top - min) * random.nextDouble();
        };
    }

    Drawn withAutoGrain() {
        Values other = values.with(LensSettings.GRAIN, AutoOr.AUTO);
        return new Drawn(name, other, Methods.passes(other));
    }

    boolean followsTheMap() {
        return values.has(Methods.METHOD);
    }

    public Effect on(BlurMap blur) {
        return new Bare(passes.apply(blur));
    }

    @Override
    public String toString() {
        return name + " " + values;
    }
}
