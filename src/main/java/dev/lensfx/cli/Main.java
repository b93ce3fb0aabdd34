package dev.lensfx.cli;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.opencl.ProgramCache;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.List;

/** The command line's entry point. */
public final class Main {
    public static final int FAILED = 1;
    public static final int WRONG_USAGE = 2;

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
            PlainCommandLine command = PlainCommandLine.of(words);
            return command == null
                    ? ParsedCommand.run(words, in, plain)
                    : run(Request.of(command.verb(), command.inputs(), command.options()), in, plain);
        } catch (IllegalArgumentException wrong) {
            plain.error(wrong);
            return WRONG_USAGE;
        } catch (LensFxException failure) {
            plain.error(failure);
            return FAILED;
        } catch (RuntimeException | LinkageError | OutOfMemoryError failure) {
            plain.error(failure + " (--verbose shows where)", failure);
            return FAILED;
        }
    }

    static int run(Request request, InputStream in, Console console) {
        Console own = new Console(console.out(), console.err(), request.run().get(Request.QUIET), console.verbose());
        if (VideoCommand.takes(request)) {
            return VideoCommand.run(request, own);
        }
        return StandardStreams.areIn(request)
                ? StandardStreams.run(request, in, own)
                : new ImageCommand(request, own).run();
    }
}
