package dev.lensfx.cli;

import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.setting.FlagType;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A command line in its plainest form: a verb, inputs, and options that are each given once, with any value as the
 * next word. Reading that here saves starting picocli, which is a tenth of a small picture's time. All else is left to
 * {@link ParsedCommand}, and so is every error.
 *
 * @param options the text of each option, by its name without the dashes
 */
record PlainCommandLine(Verb verb, List<String> inputs, Map<String, String> options) {
    /** Null unless the words have that form. */
    static @Nullable PlainCommandLine of(String... words) {
        Verb verb = words.length == 0 ? null : Verb.named(words[0]);
        if (verb == null || !words[0].equals(Text.word(verb))) {
            return null;
        }
        Map<String, Setting<?>> settings = new HashMap<>(Map.of("-o", Request.OUTPUT, "-q", Request.QUIET));
        for (Setting<?> setting : Setting.join(verb.settings(), Request.RUN, List.of(Request.OUTPUT))) {
            settings.put("--" + setting.name(), setting);
        }
        List<String> inputs = new ArrayList<>();
        Map<String, String> options = new HashMap<>();
        Iterator<String> rest = List.of(words).listIterator(1);
        while (rest.hasNext()) {
            String word = rest.next();
            Setting<?> setting = settings.get(word);
            if (setting == null && isPlain(word)) {
                inputs.add(word);
                continue;
            }
            String value = setting == null
                    ? ""
                    : setting.type() instanceof FlagType ? "true" : rest.hasNext() ? rest.next() : "";
            if (setting == null || !isPlain(value) || options.put(setting.name(), value) != null) {
                return null;
            }
        }
        return inputs.isEmpty() || !options.containsKey(Request.OUTPUT.name())
                ? null
                : new PlainCommandLine(verb, inputs, options);
    }

    /** Whether picocli would surely take the word as it is. */
    private static boolean isPlain(String word) {
        return !word.isEmpty() && !word.startsWith("-") && !word.startsWith("\"");
    }
}
