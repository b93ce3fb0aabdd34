package dev.lensfx.internal.job;

import dev.lensfx.internal.setting.FlagType;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;

/** Builds a job from the names and values that the command line takes. */
public final class JobParser {
    private JobParser() {}

    public static JobSpec verb(String name) {
        Verb verb = Verb.named(name);
        if (verb == null) {
            String known = Arrays.stream(Verb.values()).map(Text::word).collect(Collectors.joining(", "));
            throw new IllegalArgumentException("there is no verb '" + name + "', only " + known);
        }
        return JobSpec.of(verb);
    }

    /** The job with one more option. A flag takes {@code true} or {@code false}. */
    public static JobSpec with(JobSpec job, String option, String text) {
        Setting<?> setting = setting(job.verb(), option);
        if (!(setting.type() instanceof FlagType) || text.equals("true")) {
            return new JobSpec(job.verb(), job.values().withText(setting, text), Map.of());
        }
        if (!text.equals("false")) {
            throw UsageException.of(setting, " must be true or false, not '", text, "'");
        }
        return job.without(setting);
    }

    private static Setting<?> setting(Verb verb, String option) {
        String name = nameOf(option);
        for (Setting<?> setting : verb.settings()) {
            if (setting.name().equals(name)) {
                return setting;
            }
        }
        throw new IllegalArgumentException(Text.word(verb) + " has no option '" + option + "'");
    }

    /** The option without its leading dashes, if it has them. */
    static String nameOf(String option) {
        return option.startsWith("--") ? option.substring(2) : option;
    }
}
