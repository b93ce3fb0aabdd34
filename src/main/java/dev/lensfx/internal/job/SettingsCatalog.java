package dev.lensfx.internal.job;

import dev.lensfx.internal.lens.LensTable;
import dev.lensfx.internal.setting.AutoOrNumberType;
import dev.lensfx.internal.setting.DepthValuesType;
import dev.lensfx.internal.setting.DoubleType;
import dev.lensfx.internal.setting.FlagType;
import dev.lensfx.internal.setting.IntegerType;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingType;
import dev.lensfx.internal.setting.StringType;
import dev.lensfx.internal.system.Json;
import dev.lensfx.internal.system.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Describes every verb and option in JSON. The wheel's build generates Python's functions from it. */
public final class SettingsCatalog {
    private SettingsCatalog() {}

    /** Writes the catalog to the file that the only argument names. */
    public static void main(String[] words) throws IOException {
        Map<String, Object> verbs = new LinkedHashMap<>();
        for (Verb verb : Verb.values()) {
            List<Setting<?>> settings = new ArrayList<>(verb.settings());
            // It is for a folder of outputs, which Python does not write.
            settings.remove(FileOptions.FORMAT);
            Map<String, Object> entry = new LinkedHashMap<>();
            entry.put("summary", verb.definition().help().summary());
            entry.put(
                    "options", settings.stream().map(SettingsCatalog::describe).toList());
            verbs.put(Text.word(verb), entry);
        }
        Files.writeString(Path.of(words[0]), Json.of(verbs));
    }

    private static <T> Map<String, @Nullable Object> describe(Setting<T> setting) {
        SettingType<T> type = setting.type();
        T fallback = setting.defaultValue();
        Map<String, @Nullable Object> entry = new LinkedHashMap<>();
        entry.put("name", setting.name());
        entry.put("kind", kindOf(setting));
        entry.put("keys", setting.takesKeys());
        entry.put("label", type.label());
        entry.put("help", setting.describe());
        entry.put("choices", type.words());
        entry.put("default", fallback == null ? null : type.format(fallback));
        entry.put(
                "separator",
                type instanceof DepthValuesType pair
                        ? pair.separators().get(0)
                        : setting.equals(TimeOptions.FRAMES) ? "-" : ",");
        Object number = type instanceof AutoOrNumberType either ? either.number() : type;
        if (number instanceof DoubleType real) {
            entry.put("range", List.of(real.min(), real.max()));
        } else if (number instanceof IntegerType whole) {
            entry.put("range", List.of(whole.min(), whole.max()));
        } else {
            entry.put("range", List.of());
        }
        return entry;
    }

    /** Decides the type annotation in Python. A type that is not listed here takes a number or text. */
    private static String kindOf(Setting<?> setting) {
        if (InMemoryInput.MAP_OPTIONS.stream().anyMatch(map -> map.name().equals(setting.name()))) {
            return "map";
        }
        if (setting.equals(LensTable.LENS)) {
            return "text";
        }
        if (setting.equals(TimeOptions.FRAMES)) {
            return "frames";
        }
        if (!setting.type().words().isEmpty()) {
            return "choice";
        }
        Map<Class<?>, String> kinds = Map.of(
                FlagType.class, "flag",
                IntegerType.class, "integer",
                DoubleType.class, "number",
                AutoOrNumberType.class, "auto-or-number",
                DepthValuesType.class, "depths",
                PointType.class, "point",
                LineType.class, "line",
                StringType.class, "text");
        return kinds.getOrDefault(setting.type().getClass(), "other");
    }
}
