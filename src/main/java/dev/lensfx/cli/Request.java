package dev.lensfx.cli;

import dev.lensfx.internal.batch.BatchReport;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;

/**
 * A command line that turns pictures into pictures, parsed: the files, the job, and how to run it. Spark's driver
 * reads its command line through this too.
 *
 * @param run the values of the settings that are declared here
 */
public record Request(List<String> inputs, String output, JobSpec job, SettingValues run) {

    /** Throws {@link IllegalArgumentException} for wrong usage. */
    public static Request parse(String... words) {
        try {
            CommandLine.ParseResult parsed = Commands.parse(words);
            Verb verb = parsed.hasSubcommand()
                    ? Verb.named(parsed.subcommand().commandSpec().name())
                    : null;
            if (verb == null) {
                throw new IllegalArgumentException("start with a verb that filters, such as dof");
            }
            return of(verb, parsed.subcommand());
        } catch (CommandLine.ParameterException wrong) {
            throw new IllegalArgumentException(Commands.explain(wrong), wrong);
        }
    }

    static Request of(Verb verb, CommandLine.ParseResult parsed) {
        ExpandedPattern.refuse(parsed);
        Map<String, String> options = Commands.options(parsed);
        Map<String, String> typed = new HashMap<>();
        for (Setting<?> setting : verb.settings()) {
            String text = options.get(setting.name());
            if (text != null && setting.role() != Setting.Role.INCIDENTAL) {
                typed.put(setting.name(), text);
            }
        }
        JobSpec job = new JobSpec(verb, SettingValues.parse(verb.settings(), options), Map.copyOf(typed));
        SettingValues run = SettingValues.parse(RunOptions.RUN, options);
        if (run.has(RunOptions.REPORT)) {
            BatchReport.checkName(run.get(RunOptions.REPORT));
        }
        String output = SettingValues.parse(List.of(RunOptions.OUTPUT), options).get(RunOptions.OUTPUT);
        return new Request(parsed.matchedPositionalValue(0, List.of()), output, job, run);
    }
}
