package dev.lensfx.cli;

import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.opencl.ComputeDevice;
import java.io.InputStream;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Runs any command line through picocli: help, the commands that filter nothing, and wrong usage too. */
final class ParsedCommand {
    private ParsedCommand() {}

    /** Returns the exit status. */
    static int run(String[] words, InputStream in, Console console) {
        try {
            return run(Commands.parse(words), in, console);
        } catch (CommandLine.ParameterException wrong) {
            console.error(Commands.explain(wrong), wrong);
            console.err()
                    .println("See '" + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return Main.WRONG_USAGE;
        }
    }

    private static int run(CommandLine.ParseResult parsed, InputStream in, Console console) {
        CommandLine.ParseResult last = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
        CommandLine command = last.commandSpec().commandLine();
        if (parsed.isVersionHelpRequested()) {
            console.out().println(parsed.commandSpec().version()[0]);
            return 0;
        }
        if (last.isUsageHelpRequested() || parsed.isUsageHelpRequested() || !parsed.hasSubcommand()) {
            boolean asked = last.isUsageHelpRequested() || parsed.isUsageHelpRequested();
            (asked ? console.out() : console.err()).print(command.getUsageMessage(CommandLine.Help.Ansi.OFF));
            return asked ? 0 : Main.WRONG_USAGE;
        }
        Verb verb = Verb.named(command.getCommandName());
        if (verb != null) {
            return Main.run(Request.of(verb, Commands.inputs(last), Commands.options(last)), in, console);
        }
        if (command.getCommandName().equals("studio")) {
            return StudioCommand.run(last.matchedPositionalValue(0, null), Commands.options(last), console);
        }
        if (Commands.options(last).containsKey(DeviceCheckCommand.CHECK.name())) {
            return DeviceCheckCommand.run(console);
        }
        if (command.getCommandName().equals("completion")) {
            console.out().print(AutoComplete.bash("lensfx", Commands.tree(List.of(Verb.values()))));
        } else {
            // Throws if there is none, with what to install.
            ComputeDevice.best();
            ComputeDevice.all().forEach(device -> console.out().println(device.describe()));
        }
        return 0;
    }
}
