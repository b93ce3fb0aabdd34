package dev.lensfx.studio;

import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.verbs.BlurMethods;
import dev.lensfx.internal.job.verbs.CocOptions;
import dev.lensfx.internal.job.verbs.MaskOptions;
import dev.lensfx.internal.job.verbs.OptionGroup;
import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.setting.AutoOrNumberType;
import dev.lensfx.internal.setting.DoubleType;
import dev.lensfx.internal.setting.FlagType;
import dev.lensfx.internal.setting.IntegerType;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingType;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.setting.StringType;
import dev.lensfx.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The settings of {@code dof} as the page gets them, to make a control of each. */
final class ControlSchema {
    /** A slider is of no use over more. */
    private static final double WIDEST_SLIDER = 720;

    /** A request never names a file, nor raises a limit. The rest is for batches, or needs a file. */
    static final List<Setting<?>> SETTINGS = Verb.DOF.settings().stream()
            .filter(setting -> !(setting.type() instanceof StringType)
                    || setting.type().label().equals("NAME"))
            .filter(setting -> !List.of(
                            "max-megapixels",
                            CocOptions.SEQUENCE.name(),
                            MaskOptions.INVERT.name(),
                            MaskOptions.CHANNEL.name())
                    .contains(setting.name()))
            .toList();

    private ControlSchema() {}

    static List<Map<String, Object>> describe() {
        List<Setting<?>> left = new ArrayList<>(SETTINGS);
        List<Map<String, Object>> controls = new ArrayList<>();
        for (OptionGroup group : OptionGroup.all()) {
            for (Setting<?> setting : group.settings()) {
                if (left.remove(setting)) {
                    controls.add(describe(setting, group.heading()));
                }
            }
        }
        left.forEach(setting -> controls.add(describe(setting, "Other")));
        return controls;
    }

    private static Map<String, Object> describe(Setting<?> setting, String topic) {
        Map<String, Object> control = new LinkedHashMap<>();
        SettingType<?> type = setting.type() instanceof AutoOrNumberType either ? either.number() : setting.type();
        control.put("name", setting.name());
        control.put("topic", topic);
        control.put("help", setting.describe());
        control.put("label", type.label());
        control.put("flag", type instanceof FlagType);
        control.put("auto", setting.type() instanceof AutoOrNumberType);
        control.put("words", type.words());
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

    /** The texts of the settings that were given, or of all that have a value. */
    static Map<String, String> texts(SettingValues values, boolean withDefaults) {
        Map<String, String> texts = new LinkedHashMap<>();
        for (Setting<?> setting : SETTINGS) {
            if (values.has(setting) || (withDefaults && values.find(setting) != null)) {
                texts.put(setting.name(), values.text(setting));
            }
        }
        return texts;
    }

    /** A job with its own files, and the page's options in place of its others. */
    static JobSpec applied(JobSpec job, Map<String, String> options) {
        SettingValues values = job.values();
        Set<String> unknown = new TreeSet<>(options.keySet());
        for (Setting<?> setting : SETTINGS) {
            String text = options.get(setting.name());
            values = text == null ? values.without(setting) : values.withText(setting, text);
            unknown.remove(setting.name());
        }
        if (!unknown.isEmpty()) {
            throw new HttpError(
                    400, "the page cannot set --" + unknown.iterator().next());
        }
        return new JobSpec(job.verb(), BlurMethods.forPhotos(values), Map.of());
    }
}
