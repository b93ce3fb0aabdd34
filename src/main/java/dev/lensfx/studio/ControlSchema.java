package dev.lensfx.studio;

import dev.lensfx.internal.job.BlurMethods;
import dev.lensfx.internal.job.CocOptions;
import dev.lensfx.internal.job.FileOptions;
import dev.lensfx.internal.job.FocusOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.MaskOptions;
import dev.lensfx.internal.job.OptionGroup;
import dev.lensfx.internal.job.RealLens;
import dev.lensfx.internal.job.TimeOptions;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.setting.AutoOrNumberType;
import dev.lensfx.internal.setting.DoubleType;
import dev.lensfx.internal.setting.FlagType;
import dev.lensfx.internal.setting.IntegerType;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingType;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.setting.StringType;
import dev.lensfx.internal.system.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * Describes the settings of {@code dof} to the page, which builds a control for each. A new setting appears under More
 * with no change here or in any script.
 */
final class ControlSchema {
    /** A number with a wider range gets a text field, since a slider would be too coarse. */
    private static final double WIDEST_SLIDER = 720;

    /** Those that the page may set. It never names a file or raises a limit, and the others here are for batches. */
    static final List<Setting<?>> SETTINGS = Verb.DOF.settings().stream()
            .filter(setting -> !(setting.type() instanceof StringType)
                    || setting.type().label().equals("NAME"))
            .filter(setting ->
                    !List.of("max-megapixels", FocusOptions.SEQUENCE.name()).contains(setting.name()))
            .toList();

    private static final List<String> ALWAYS_SHOWN = List.of("lens", "look", "highlights", MaskOptions.INVERT.name());

    /** The titles that are not the option's own words. */
    private static final Map<String, String> TITLES = Map.of(
            "hdr", "HDR",
            "f-number", "F-number",
            "fps", "Frame rate",
            "band", "Tilt-shift line",
            "lens", "Real lens",
            "cat-eye", "Cat's eye",
            "focus-at", "Focus point",
            "subject-at", "Subject point",
            "focus", "Focus depth");

    /** The controls of the export panel in their order, by name, with their titles. */
    private static final List<Map.Entry<String, String>> EXPORT = List.of(
            Map.entry(FileOptions.FORMAT.name(), "Format"),
            Map.entry("quality", "Quality"),
            Map.entry(FileOptions.BITS.name(), "Bits a sample"),
            Map.entry(FileOptions.STRIP.name(), "Leave out metadata"));

    /** The settings that say where the focus is. */
    private static final List<Setting<?>> FOCUS =
            List.of(FocusOptions.AT, FocusOptions.SUBJECT_AT, FocusOptions.FOCUS, FocusOptions.LINE);

    private static final List<Setting<?>> RADII = List.of(CocOptions.BACKGROUND_RADIUS, CocOptions.RADIUS);

    /** The lens, the amount and what Save writes. All else belongs to one photo, and would be wrong for the next. */
    private static final List<Setting<?>> SHARED = Setting.join(BlurMethods.settings(), RADII, RealLens.CAMERA).stream()
            .filter(setting -> !CocOptions.MIX_DISTANCES.contains(setting))
            .toList();

    private ControlSchema() {}

    /** The controls, and the options that the command line has given. */
    static Map<String, Object> describe(JobSpec given) {
        List<Setting<?>> left = new ArrayList<>(SETTINGS);
        List<Map<String, Object>> controls = new ArrayList<>();
        for (Map.Entry<String, String> export : EXPORT) {
            Setting<?> setting = left.remove(names(left).indexOf(export.getKey()));
            controls.add(describe(setting, export.getValue(), "export", ""));
        }
        for (OptionGroup group : OptionGroup.all()) {
            group.settings().stream()
                    .filter(left::remove)
                    .forEach(setting -> controls.add(describe(setting, group.heading())));
        }
        left.forEach(setting -> controls.add(describe(setting, "Other")));
        Map<String, Object> amount = Map.of(
                "radii", names(RADII),
                "focalLength", RealLens.SETTINGS.get(0).name(),
                "fNumber", RealLens.SETTINGS.get(1).name());
        Map<String, Object> focus = Map.of(
                "point", FocusOptions.AT.name(),
                "subject", FocusOptions.SUBJECT_AT.name(),
                "band", FocusOptions.BAND.name(),
                "line", FocusOptions.LINE.name(),
                "all", names(Setting.join(FOCUS, List.of(FocusOptions.BAND))));
        return Map.of(
                "controls", controls,
                "options", texts(given.values()),
                "shapes", ApertureShapes.describe(),
                "swatches", Map.of("lens", RealLens.builtIn()),
                "method", BlurMethods.METHOD.name(),
                "amount", amount,
                "focus", focus);
    }

    private static Map<String, Object> describe(Setting<?> setting, String topic) {
        String words = setting.name().replace('-', ' ');
        String title = TITLES.getOrDefault(
                setting.name(), words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1));
        return describe(setting, title, ALWAYS_SHOWN.contains(setting.name()) ? "main" : "more", topic);
    }

    private static Map<String, Object> describe(Setting<?> setting, String title, String panel, String topic) {
        Map<String, Object> control = new LinkedHashMap<>();
        SettingType<?> type = setting.type() instanceof AutoOrNumberType either ? either.number() : setting.type();
        control.put("name", setting.name());
        control.put("title", title);
        control.put("panel", panel);
        control.put("topic", topic);
        control.put("help", setting.describe());
        control.put("label", type.label());
        control.put("flag", type instanceof FlagType);
        control.put("auto", setting.type() instanceof AutoOrNumberType);
        control.put("words", wordsOf(setting, type));
        control.put("default", SettingValues.NONE.find(setting) == null ? "" : SettingValues.NONE.text(setting));
        control.put("presets", presetsOf(setting));
        control.put("excludes", names(excludedBy(setting)));
        control.put("forClips", TimeOptions.ALL.contains(setting) || setting.equals(FocusOptions.PULL));
        control.put("perPhoto", !panel.equals("export") && !SHARED.contains(setting));
        control.put(
                "methods", BlurMethods.taking(setting).stream().map(Text::word).toList());
        if (type instanceof DoubleType real
                && setting.defaultValue() != null
                && real.max() - real.min() <= WIDEST_SLIDER) {
            control.put("slider", List.of(real.min(), real.max(), real.max() - real.min() > 100 ? 1 : 0.05));
        } else if (type instanceof IntegerType whole) {
            control.put("slider", List.of(whole.zero().isEmpty() ? whole.min() : whole.min() - 1, whole.max(), 1));
            control.put("zero", !whole.zero().isEmpty());
        }
        return control;
    }

    private static List<String> wordsOf(Setting<?> setting, SettingType<?> type) {
        if (setting.equals(FileOptions.FORMAT)) {
            return List.of("jpg", "png", "tif", "webp", "exr");
        }
        return setting.equals(FileOptions.BITS) ? List.of("8", "16", "32") : type.words();
    }

    /** For a setting such as the look: by each of its words, the values that it gives to other settings. */
    private static <T> Map<String, Map<String, String>> presetsOf(Setting<T> setting) {
        Map<String, Map<String, String>> presets = new LinkedHashMap<>();
        for (String word : setting.type().words()) {
            SettingValues implied = setting.type().preset(setting.parse(word));
            if (implied != null) {
                presets.put(word, texts(implied));
            }
        }
        return presets;
    }

    /** The settings that the page takes away when it sets this one, as they would be refused together. */
    private static List<Setting<?>> excludedBy(Setting<?> setting) {
        List<Setting<?>> rivals = FOCUS.contains(setting) ? FOCUS : RADII.contains(setting) ? RADII : List.of();
        return rivals.stream().filter(other -> !other.equals(setting)).toList();
    }

    private static List<String> names(List<? extends Setting<?>> settings) {
        return settings.stream().map(Setting::name).toList();
    }

    /** The settings that were given, as a user would type them. */
    static Map<String, String> texts(SettingValues values) {
        Map<String, String> texts = new LinkedHashMap<>();
        SETTINGS.stream().filter(values::has).forEach(setting -> texts.put(setting.name(), values.text(setting)));
        return texts;
    }

    /** The job's own files, with the page's options in place of all its others. */
    static JobSpec applied(JobSpec job, Map<String, String> options) {
        SettingValues values = job.values();
        Set<String> unknown = new TreeSet<>(options.keySet());
        for (Setting<?> setting : SETTINGS) {
            String text = options.get(setting.name());
            boolean namesFile = setting.type().label().endsWith("|TABLE")
                    && text != null
                    && !setting.type().words().contains(text);
            if (namesFile && !Objects.equals(text, job.values().find(setting))) {
                throw new HttpError(400, "the page cannot name a file for --" + setting.name());
            }
            values = text == null ? values.without(setting) : values.withText(setting, text);
            unknown.remove(setting.name());
        }
        if (!unknown.isEmpty()) {
            throw new HttpError(
                    400, "the page cannot set --" + unknown.iterator().next());
        }
        return new JobSpec(job.verb(), values, Map.of());
    }
}
