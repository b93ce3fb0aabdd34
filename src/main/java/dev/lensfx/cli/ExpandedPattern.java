package dev.lensfx.cli;

import dev.lensfx.internal.batch.FileNames;
import dev.lensfx.internal.job.InMemoryInput;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.UsageException;
import java.io.File;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;

/**
 * Notices a pattern that the shell has expanded after an option such as {@code --depth}. Its first file would serve all
 * pictures, and the others would be taken for pictures.
 */
final class ExpandedPattern {
    private ExpandedPattern() {}

    static void refuse(CommandLine.ParseResult verb) {
        List<String> inputs = verb.matchedPositionalValue(0, List.of());
        List<CommandLine.Model.ArgSpec> words = verb.matchedArgs();
        for (Setting<String> setting : InMemoryInput.MAP_OPTIONS) {
            int place = words.indexOf(verb.matchedOption(setting.name()));
            if (place < 0 || place + 1 == words.size() || !words.get(place + 1).isPositional()) {
                continue;
            }
            String map = verb.matchedOptionValue(setting.name(), "");
            // Where the pictures come after the option, the first must stand out from them as one more map.
            boolean expanded = words.subList(0, place).stream().anyMatch(CommandLine.Model.ArgSpec::isPositional)
                    || (areAlike(map, inputs.get(0))
                            && inputs.stream().anyMatch(input -> !areAlike(map, input) && mayBeItsPicture(map, input)));
            if (expanded) {
                throw UsageException.of(
                        setting,
                        " takes one word, and more files follow ",
                        map,
                        "; put a pattern in quotes or give its folder, and name all pictures before the options");
            }
        }
    }

    /** Whether one pattern is likely to have matched both. */
    private static boolean areAlike(String map, String input) {
        File one = new File(map);
        File other = new File(input);
        return !one.isDirectory()
                && !other.isDirectory()
                && FileNames.areOfOneKind(one.getName(), other.getName())
                && (FileNames.isNamedAsMap(one.getName()) || Objects.equals(one.getParent(), other.getParent()));
    }

    /** A plain name among other plain names in one folder is more likely one map for them all. */
    private static boolean mayBeItsPicture(String map, String input) {
        File one = new File(map);
        File other = new File(input);
        return !Objects.equals(one.getParent(), other.getParent())
                || FileNames.isNamedAsMap(one.getName())
                || FileNames.withoutExtension(one.getName()).equals(FileNames.withoutExtension(other.getName()));
    }
}
