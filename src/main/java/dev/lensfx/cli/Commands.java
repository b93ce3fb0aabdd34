package dev.lensfx.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.UnmatchedArgumentException;

/** The tree of verbs and options, for parsing, help and completion. */
final class Commands {
    static final List<Verb> VERBS = List.of(
            new DofVerb(),
            new CocVerb(),
            new DepthVerb(),
            new HexagonVerb(),
            new BloomVerb(),
            new BlurVerb(),
            new DilateVerb());

    private static final int HELP_WIDTH = 120;
    private static final int OPTION_WIDTH = 32;

    private Commands() {}

    static @Nullable Verb verb(String name) {
        for (Verb verb : VERBS) {
            if (verb.help().name().equals(name)) {
                return verb;
            }
        }
        return null;
    }

    static CommandLine.ParseResult parse(String... words) {
        // Declaring only the verb in use takes a fraction of the time.
        Verb named = words.length == 0 ? null : verb(words[0]);
        return tree(named == null ? VERBS : List.of(named)).parseArgs(words);
    }

    static CommandLine tree(List<Verb> verbs) {
        CommandSpec root = command("lensfx", "Gives pictures the look of a real lens.");
        root.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("print the version")
                .build());
        root.version("lensfx "
                + Objects.requireNonNullElse(Commands.class.getPackage().getImplementationVersion(), "(unpackaged)"));
        root.usageMessage()
                .customSynopsis("lensfx VERB INPUT... -o OUT [OPTION...]")
                .commandListHeading("%nVerbs:%n")
                .footer("", "'lensfx VERB --help' shows a verb's options and examples.");
        for (Verb verb : verbs) {
            root.addSubcommand(verb.help().name(), command(verb));
        }
        root.addSubcommand("devices", command("devices", "Lists the OpenCL devices and their limits, the best first."));
        root.addSubcommand("completion", command("completion", "For bash and zsh: source <(lensfx completion)"));
        // A file's name is never a list of arguments or a variable.
        return new CommandLine(root)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setUsageHelpWidth(HELP_WIDTH)
                .setUsageHelpLongOptionsMaxWidth(OPTION_WIDTH);
    }

    private static CommandSpec command(Verb verb) {
        Verb.Help help = verb.help();
        CommandSpec spec = command(help.name(), help.summary());
        Options options = new Options(spec).inputsAndOutput();
        verb.declare(options);
        Request.declare(options, verb.usesDevice());
        List<String> footer = new ArrayList<>(List.of("", "Examples:"));
        help.examples().forEach(example -> footer.add("  lensfx " + example.replace("%", "%%")));
        spec.usageMessage()
                .customSynopsis("lensfx " + help.name() + " INPUT... -o OUT [OPTION...]")
                .footer(footer.toArray(String[]::new));
        return spec;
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
