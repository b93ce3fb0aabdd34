package dev.lensfx.effect;

import static dev.lensfx.Pictures.paint;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.effects.BloomPasses;
import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.effects.CommonSettings;
import dev.lensfx.internal.effects.GaussianPasses;
import dev.lensfx.internal.effects.HexagonPasses;
import dev.lensfx.internal.effects.MirroredBorder;
import dev.lensfx.internal.job.BlurMethods;
import dev.lensfx.internal.job.FilterVerb;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.lens.Grain;
import dev.lensfx.internal.lens.LensTable;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.AutoOrNumberType;
import dev.lensfx.internal.setting.DoubleType;
import dev.lensfx.internal.setting.FlagType;
import dev.lensfx.internal.setting.IntegerType;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingType;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.io.Images;
import dev.lensfx.job.BlurMethod;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * An effect with all of its settings drawn together from their declarations. A setting of a new type fails here, until
 * this can draw it.
 *
 * @param name a verb, or a method of dof
 */
public record RandomEffect(String name, SettingValues values, Function<CocMap, Passes> passes) {
    /** Wider sizes only take longer, and would not fit the tiles of the tests. */
    private static final double WIDEST = 9;

    public static List<String> names() {
        List<String> names = new ArrayList<>(List.of("gaussian", "box", "even hexagon", "bloom"));
        filters().keySet().forEach(names::add);
        Arrays.stream(BlurMethod.values()).map(Enum::name).forEach(names::add);
        return names;
    }

    /** The plain filters among the verbs, by name. A new one is tested with no change here. */
    static Map<String, FilterVerb> filters() {
        Map<String, FilterVerb> filters = new TreeMap<>();
        for (Verb verb : Verb.values()) {
            if (verb.definition() instanceof FilterVerb filter) {
                filters.put(Text.word(verb), filter);
            }
        }
        return filters;
    }

    /** Draws again until the settings go together. */
    public static RandomEffect of(String name, Random random, Path folder) {
        for (int tries = 0; ; tries++) {
            try {
                return draw(name, random, folder);
            } catch (UsageException notTogether) {
                if (tries == 200) {
                    throw notTogether;
                }
            }
        }
    }

    private static RandomEffect draw(String name, Random random, Path folder) {
        Function<List<? extends Setting<?>>, SettingValues> draw = settings -> values(settings, random, folder);
        return switch (name) {
            case "gaussian" ->
                even(
                        name,
                        draw.apply(GaussianPasses.SETTINGS),
                        values -> MirroredBorder.by(values, GaussianPasses.of(values)));
            case "box" -> even(name, draw.apply(List.of(BoxPasses.RADIUS, CommonSettings.BORDER)), BoxPasses::of);
            case "bloom" -> {
                SettingValues values = draw.apply(BloomPasses.SETTINGS);
                // Each level doubles the size.
                yield even(
                        name, values.with(BloomPasses.LEVELS, 1 + values.get(BloomPasses.LEVELS) / 3), BloomPasses::of);
            }

            case "even hexagon" ->
                even(
                        name,
                        draw.apply(Setting.join(HexagonPasses.EVEN_SETTINGS, List.of(CocMap.RADIUS))),
                        values -> HexagonPasses.of(values.get(CocMap.RADIUS), values));
            default -> {
                FilterVerb filter = filters().get(name);
                if (filter != null) {
                    yield even(name, draw.apply(filter.effectSettings()), filter.effect());
                }
                BlurMethod method = BlurMethod.valueOf(name);
                SettingValues values =
                        draw.apply(BlurMethods.settingsOf(method)).with(BlurMethods.METHOD, method);
                yield new RandomEffect(name, values, BlurMethods.passes(values));
            }
        };
    }

    private static RandomEffect even(String name, SettingValues values, Function<SettingValues, Passes> passes) {
        Passes same = passes.apply(values);
        return new RandomEffect(name, values, blur -> same);
    }

    private static SettingValues values(List<? extends Setting<?>> settings, Random random, Path folder) {
        Map<String, String> texts = new HashMap<>();
        for (Setting<?> setting : settings) {
            // A real lens takes the general kernel, and the faster two need their share of the draws.
            if (setting.equals(LensTable.LENS) ? random.nextInt(3) == 0 : random.nextInt(5) > 0) {
                texts.put(setting.name(), text(setting, random, folder));
            }
        }
        return SettingValues.parse(settings, texts);
    }

    private static String text(Setting<?> setting, Random random, Path folder) {
        SettingType<?> type = setting.type();
        if (type instanceof AutoOrNumberType either) {
            if (random.nextInt(4) == 0) {
                return "auto";
            }
            type = either.number();
        }
        if (type instanceof DoubleType real) {
            return Double.toString(number(real.label(), real.min(), real.max(), random));
        }
        if (type instanceof IntegerType whole) {
            return Long.toString(Math.round(number(whole.label(), whole.min(), whole.max(), random)));
        }
        if (!type.words().isEmpty()) {
            return type.words().get(random.nextInt(type.words().size()));
        }
        if (type instanceof FlagType) {
            return "true";
        }
        if (type.label().equals("PICTURE")) {
            Path file = folder.resolve("shape.png");
            int side = 3 + random.nextInt(20);
            Images.write(
                    paint(
                            side,
                            12,
                            random.nextInt(4) == 0 ? 3 : 1,
                            SampleType.UINT8,
                            (x, y, channel) -> x + y > side / 2 ? random.nextDouble() : 0),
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

    RandomEffect withAutoGrain() {
        SettingValues other = values.with(Grain.AMOUNT, AutoOrNumber.AUTO);
        return new RandomEffect(name, other, BlurMethods.passes(other));
    }

    boolean followsTheMap() {
        return values.has(BlurMethods.METHOD);
    }

    public Effect on(BlurMap blur) {
        return new PassesEffect(passes.apply(blur.coc()));
    }

    @Override
    public String toString() {
        return name + " " + values;
    }
}
