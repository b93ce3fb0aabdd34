package dev.lensfx.cli;

import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.job.VerbHelp;
import dev.lensfx.internal.setting.FlagType;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.UnmatchedArgumentException;

/** The tree of verbs and options, for parsing, help and completion. */
final class Commands {

    private static final int HELP_WIDTH = 120;
    private static final int OPTION_WIDTH = 32;

    private Commands() {}

    static CommandLine.ParseResult parse(String... words) {
        // Declaring only the verb in use takes a fraction of the time.
        Verb named = words.length == 0 ? null : Verb.named(words[0]);
        return tree(named == null ? List.of(Verb.values()) : List.of(named)).parseArgs(words);
    }

    static CommandLine tree(List<Verb> verbs) {
        CommandSpec root = command("lensfx", "Gives pictures the look of a real lens.");
        root.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("print the version")
                .build());
        root.version(Console.version());
        root.usageMessage()
                .customSynopsis("lensfx VERB INPUT... -o OUT [OPTION...]")
                .commandListHeading("%nVerbs:%n")
                .footer("", "'lensfx VERB --help' shows a verb's options and examples.");
        for (Verb verb : verbs) {
            root.addSubcommand(Text.word(verb), command(verb));
        }
        if (verbs.size() > 1) {
            root.addSubcommand("studio", studio());
        }
        root.addSubcommand(
                "devices",
                command("devices", "Lists the OpenCL devices and their limits, the best first.")
                        .addOption(option(DeviceCheckCommand.CHECK).build())
                        .addOption(option(RunOptions.VERBOSE).build()));
        root.addSubcommand("lenses", command("lenses", "Lists the real lenses that are built in, for dof's --lens."));
        root.addSubcommand("completion", command("completion", "For bash and zsh: source <(lensfx completion)"));
        // picocli must not expand @FILE or ${VARIABLE}, since both may be part of a file's name.
        return new CommandLine(root)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setUsageHelpWidth(HELP_WIDTH)
                .setUsageHelpLongOptionsMaxWidth(OPTION_WIDTH);
    }

    private static CommandSpec command(Verb verb) {
        VerbHelp help = verb.definition().help();
        CommandSpec spec = command(Text.word(verb), help.summary());
        spec.addPositional(PositionalParamSpec.builder()
                .paramLabel("INPUT")
                .arity("1..*")
                .type(List.class)
                .auxiliaryTypes(String.class)
                .description("a picture, a folder, a pattern, a video, or - for standard input")
                .required(true)
                .build());
        spec.addOption(option(RunOptions.OUTPUT).required(true).build());
        List<Setting<?>> hidden = Setting.join(
                verb.definition().tolerated(),
                verb.usesDevice() ? List.of() : List.of(RunOptions.DEVICE, RunOptions.KERNELS));
        List<Setting<?>> settings = Setting.join(verb.settings(), RunOptions.RUN);
        settings.forEach(setting ->
                spec.addOption(option(setting).hidden(hidden.contains(setting)).build()));
        return described(spec, "INPUT... -o OUT", help, verb, Setting.join(List.of(RunOptions.OUTPUT), settings));
    }

    private static CommandSpec studio() {
        CommandSpec spec = command("studio", StudioCommand.HELP.summary());
        spec.addPositional(PositionalParamSpec.builder()
                .paramLabel("PHOTO")
                .arity("0..1")
                .type(String.class)
                .description("or drop one onto the page")
                .build());
        // The studio accepts dof's options, but only dof's help lists them.
        Verb.DOF
                .settings()
                .forEach(setting -> spec.addOption(option(setting).hidden(true).build()));
        StudioCommand.SETTINGS.forEach(setting -> spec.addOption(option(setting).build()));
        return described(spec, "[PHOTO] [the options of dof]", StudioCommand.HELP, Verb.DOF, StudioCommand.SETTINGS);
    }

    private static CommandSpec described(
            CommandSpec spec, String words, VerbHelp help, Verb verb, List<Setting<?>> settings) {
        List<String> footer = new ArrayList<>(List.of("", "Examples:"));
        help.examples().forEach(example -> footer.add("  lensfx " + example.replace("%", "%%")));
        spec.usageMessage()
                .customSynopsis("lensfx " + spec.name() + " " + words + " [OPTION...]")
                .footer(footer.toArray(String[]::new))
                .sectionMap()
                .put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, usage -> HelpSections.render(usage, verb, settings));
        return spec;
    }

    /** Every value stays text until its setting parses it. */
    private static OptionSpec.Builder option(Setting<?> setting) {
        String[] aliases = setting.equals(RunOptions.OUTPUT)
                ? new String[] {"-o"}
                : setting.equals(RunOptions.QUIET) ? new String[] {"-q"} : new String[0];
        OptionSpec.Builder option =
                OptionSpec.builder("--" + setting.name(), aliases).description(setting.describe());
        if (!setting.type().words().isEmpty()) {
            option.completionCandidates(setting.type().words());
        }
        return setting.type() instanceof FlagType
                ? option.type(boolean.class)
                : option.type(String.class).paramLabel(setting.type().label());
    }

    /** The text of each option that was given, by its name without the dashes. */
    static Map<String, String> options(CommandLine.ParseResult verb) {
        Map<String, String> texts = new HashMap<>();
        for (OptionSpec option : verb.matchedOptions()) {
            texts.put(option.longestName().substring(2), String.valueOf(option.<Object>getValue()));
        }
        return texts;
    }

    private static CommandSpec command(String name, String summary) {
        CommandSpec spec = CommandSpec.create().name(name);
        spec.usageMessage().description(summary).sortOptions(false);
        return spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("print this help")
                .build());
    }

    /** picocli's message, with the nearest known word for a mistyped one. */
    static String explain(CommandLine.ParameterException wrong) {
        if (!(wrong instanceof UnmatchedArgumentException unmatched)
                || unmatched.getUnmatched().isEmpty()) {
            return String.valueOf(wrong.getMessage());
        }
        CommandSpec spec = wrong.getCommandLine().getCommandSpec();
        String word = unmatched.getUnmatched().get(0);
        boolean option = word.startsWith("-");
        if (!option && spec.subcommands().isEmpty()) {
            return spec.name() + " takes no arguments";
        }
        String typed = word.replaceFirst("=.*", "");
        String nearest = Spelling.nearest(
                typed, option ? spec.optionsMap().keySet() : spec.subcommands().keySet());
        return "unknown " + (option ? "option " : "verb ") + typed
                + (nearest == null ? "" : "; did you mean " + nearest + "?");
    }
}
