package dev.lensfx.cli;

import dev.lensfx.internal.job.FocusOptions;
import dev.lensfx.internal.job.OptionGroup;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.setting.Setting;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** The headings under which a verb's help lists its options. */
final class HelpSections {
    /** What most people who run {@code dof} need. */
    private static final List<String> MOST_USED =
            List.of("output", "radius", "background-radius", "focus-at", "depth", "look");

    private HelpSections() {}

    /**
     * Groups the settings by heading. Each goes under the first heading that lists it, or else under the very first.
     */
    private static Map<String, List<Setting<?>>> of(Verb verb, List<Setting<?>> settings) {
        Map<String, List<String>> names = new LinkedHashMap<>();
        if (verb.hasFocus()) {
            names.put("Most used", MOST_USED);
        } else {
            names.put(
                    "Options",
                    namesOf(Setting.join(
                            List.of(RunOptions.OUTPUT), verb.definition().settings())));
        }
        names.put("Studio", namesOf(List.of(RunOptions.PORT, RunOptions.NO_BROWSER)));
        OptionGroup.all().forEach(group -> names.put(group.heading(), namesOf(group.settings())));
        names.put("Running", namesOf(Setting.join(List.of(FocusOptions.SEQUENCE), RunOptions.RUN)));
        Map<String, Setting<?>> unplaced = new LinkedHashMap<>();
        settings.forEach(setting -> unplaced.put(setting.name(), setting));
        Map<String, List<Setting<?>>> groups = new LinkedHashMap<>();
        names.forEach((heading, wanted) -> {
            for (String name : wanted) {
                Setting<?> setting = unplaced.remove(name);
                if (setting != null) {
                    groups.computeIfAbsent(heading, absent -> new ArrayList<>()).add(setting);
                }
            }
        });
        unplaced.values().forEach(setting -> groups.values().iterator().next().add(setting));
        return groups;
    }

    private static List<String> namesOf(List<Setting<?>> settings) {
        return settings.stream().map(Setting::name).toList();
    }

    /**
     * Replaces picocli's flat list of options. Its ArgGroups could give headings too, but they slow every command's
     * parsing.
     */
    static String render(CommandLine.Help help, Verb verb, List<Setting<?>> settings) {
        StringBuilder text = new StringBuilder();
        of(verb, settings).forEach((heading, group) -> {
            List<OptionSpec> options = group.stream()
                    .map(setting -> help.commandSpec().findOption(setting.name()))
                    .filter(option -> !option.hidden())
                    .toList();
            if (!options.isEmpty()) {
                text.append(String.format("%n%s:%n%s", heading, help.optionListExcludingGroups(options)));
            }
        });
        return text.toString();
    }
}
