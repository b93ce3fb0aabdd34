package dev.lensfx.cli;

import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.batch.BatchReport;
import dev.lensfx.internal.engine.DeviceChoice;
import dev.lensfx.internal.engine.DeviceWarmup;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.Pipeline;
import dev.lensfx.internal.job.verbs.CocOptions;
import dev.lensfx.internal.job.verbs.DepthOptions;
import dev.lensfx.internal.job.verbs.MaskOptions;
import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * A command line that turns pictures into pictures, parsed: the files, the job, and how to run it. Spark's driver
 * reads its command line through this too.
 *
 * @param run the values of the settings that are declared here
 */
public record Request(List<String> inputs, String output, JobSpec job, SettingValues run) {
    public static final Setting<Boolean> DRY_RUN =
            Setting.flag("dry-run", "only list the pictures, their maps and their outputs");

    public static final Setting<Boolean> FORCE = Setting.flag(
            "force", "render all again, and replace files that were changed or that lensfx has not written");

    public static final Setting<String> REPORT =
            Setting.text("report", "FILE", "write a line of JSON for each picture");

    public static final Setting<String> DEVICE =
            Setting.text("device", "INDEX|NAME|all", "see lensfx devices; by default the best");

    public static final Setting<KernelSet> KERNELS =
            Setting.choice("kernels", KernelSet.values(), "by default the set that suits the device");

    public static final Setting<Boolean> PROFILE = Setting.flag("profile", "print the time of each stage and kernel");

    public static final Setting<Boolean> QUIET = Setting.flag("quiet", "print only errors");

    public static final Setting<Boolean> VERBOSE = Setting.flag("verbose", "print stack traces");

    static final Setting<String> OUTPUT = Setting.text(
            "output",
            "OUT",
            "a file, whose extension sets the format, a folder, NAME.####.EXT, or - for standard output");

    /** The options that name a map for each picture. */
    static final List<Setting<String>> MAPS =
            List.of(DepthOptions.DEPTH, DepthOptions.MATTE, MaskOptions.MASK, CocOptions.FOCUS_MASK);

    static final List<Setting<?>> RUN = List.of(DRY_RUN, FORCE, REPORT, DEVICE, KERNELS, PROFILE, QUIET, VERBOSE);

    /** Starts to open the devices that {@code options} choose, and to load the job's kernels. */
    static DeviceWarmup openDevices(SettingValues options, Pipeline pipeline, @Nullable Path first, Console console) {
        return new DeviceWarmup(
                new DeviceChoice(options.find(DEVICE), options.find(KERNELS)),
                pipeline.job().usesDevice() && !options.get(DRY_RUN),
                pipeline.warmUp(first),
                options.get(PROFILE),
                warning -> console.say("lensfx: warning: " + warning));
    }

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
            return of(verb, Commands.inputs(parsed.subcommand()), Commands.options(parsed.subcommand()));
        } catch (CommandLine.ParameterException wrong) {
            throw new IllegalArgumentException(Commands.explain(wrong), wrong);
        }
    }

    /** {@code options} maps each option's name, without its dashes, to the text that was typed. */
    static Request of(Verb verb, List<String> inputs, Map<String, String> options) {
        Map<String, String> typed = new HashMap<>();
        for (Setting<?> setting : verb.settings()) {
            String text = options.get(setting.name());
            if (text != null && setting.role() != Setting.Role.INCIDENTAL) {
                typed.put(setting.name(), text);
            }
        }
        JobSpec job = new JobSpec(verb, SettingValues.parse(verb.settings(), options), Map.copyOf(typed));
        SettingValues run = SettingValues.parse(RUN, options);
        if (run.has(REPORT)) {
            BatchReport.checkName(run.get(REPORT));
        }
        return new Request(inputs, SettingValues.parse(List.of(OUTPUT), options).get(OUTPUT), job, run);
    }
}
