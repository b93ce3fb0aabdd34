package dev.lensfx.cli;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.device.Devices;
import dev.lensfx.internal.device.ProgramCache;
import dev.lensfx.internal.device.UnlistedDriver;
import dev.lensfx.internal.job.RealLens;
import dev.lensfx.internal.job.Verb;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;

/** The command line's entry point. */
public final class Main {

    private Main() {}

    public static void main(String[] words) {
        LibraryPreloader preloader = LibraryPreloader.on(List.of(words));
        // Every option is text, so picocli need not look up its converters for dates and databases.
        System.setProperty("picocli.converters.excludes", ".*");
        ProgramCache.keepUntilExit();
        int status = run(System.in, System.out, System.err, words);
        preloader.await();
        System.exit(status);
    }

    /** Returns the exit status. */
    static int run(InputStream in, PrintStream out, PrintStream err, String... words) {
        List<String> all = List.of(words);
        Console plain = new Console(out, err, false, all.contains("--verbose"));
        try {
            return run(Commands.parse(words), in, plain);
        } catch (CommandLine.ParameterException wrong) {
            plain.error(Commands.explain(wrong), wrong);
            err.println("See '" + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return Console.WRONG_USAGE;
        } catch (IllegalArgumentException wrong) {
            plain.error(wrong);
            return Console.WRONG_USAGE;
        } catch (LensFxException failure) {
            plain.error(failure);
            return Console.FAILED;
        } catch (RuntimeException | LinkageError | OutOfMemoryError failure) {
            plain.error(failure + " (--verbose shows where)", failure);
            return Console.FAILED;
        }
    }

    private static int run(CommandLine.ParseResult parsed, InputStream in, Console console) {
        CommandLine.ParseResult last = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
        CommandLine command = last.commandSpec().commandLine();
        if (parsed.isVersionHelpRequested()) {
            console.out().println(parsed.commandSpec().version()[0]);
            return 0;
        }
        boolean asksForHelp = last.isUsageHelpRequested() || parsed.isUsageHelpRequested();
        if (asksForHelp || !parsed.hasSubcommand()) {
            (asksForHelp ? console.out() : console.err()).print(command.getUsageMessage(CommandLine.Help.Ansi.OFF));
            return asksForHelp ? 0 : Console.WRONG_USAGE;
        }
        Verb verb = Verb.named(command.getCommandName());
        if (verb != null) {
            return run(Request.of(verb, last), in, console);
        }
        if (command.getCommandName().equals("studio")) {
            return StudioCommand.run(last.matchedPositionalValue(0, null), Commands.options(last), console);
        }
        if (Commands.options(last).containsKey(DeviceCheckCommand.CHECK.name())) {
            return DeviceCheckCommand.run(console, Devices.atLeastOne(), false);
        }
        if (command.getCommandName().equals("lenses")) {
            RealLens.builtIn().forEach((name, about) -> console.out().printf("%-10s %s%n", name, about));
        } else if (command.getCommandName().equals("completion")) {
            console.out().print(AutoComplete.bash("lensfx", Commands.tree(List.of(Verb.values()))));
        } else {
            Devices.atLeastOne().forEach(device -> console.out().println(device.describe()));
            UnlistedDriver.advice(Devices.all()).ifPresent(console::remark);
        }
        return 0;
    }

    private static int run(Request request, InputStream in, Console console) {
        Console own = new Console(console.out(), console.err(), request.run().get(RunOptions.QUIET), console.verbose());
        if (VideoCommand.takes(request)) {
            return VideoCommand.run(request, own);
        }
        return StandardStreams.areIn(request)
                ? StandardStreams.run(request, in, own)
                : new ImageCommand(request, own).run();
    }
}
