package dev.lensfx.cli;

import dev.lensfx.batch.Outcome;
import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.device.KernelProfiler;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Remarks;
import java.io.PrintStream;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The messages of a run. Results go to {@code out}, everything else to {@code err}. */
public record Console(PrintStream out, PrintStream err, boolean quiet, boolean verbose) {
    public static final int FAILED = 1;

    public static final int WRONG_USAGE = 2;

    /** The version of a {@link Message} that is printed, in which options are named as they are typed. */
    public static final Message.Audience READER = Message.Audience.COMMAND_LINE;

    static String version() {
        return "lensfx "
                + Objects.requireNonNullElse(Console.class.getPackage().getImplementationVersion(), "(unpackaged)");
    }

    public void error(Throwable failure) {
        error(Message.from(failure).to(READER), failure);
    }

    public void error(String message, @Nullable Throwable cause) {
        err.println("lensfx: " + printable(message, false));
        if (verbose && cause != null) {
            cause.printStackTrace(err);
        }
    }

    /** Prints one line to standard error, unless {@code --quiet} was given. */
    void say(String message) {
        if (!quiet) {
            err.println(printable(message, true));
        }
    }

    /** Prints a picture's status line, and a line for each of its warnings. */
    void printResult(String prefix, BatchResult result) {
        say(prefix + result.statusLine(READER));
        warn(result.input(), result.remarks());
    }

    public void warn(String input, Remarks remarks) {
        remarks.warnings(READER).forEach(warning -> remark("warning: " + input + ": " + warning));
    }

    /** Prints a remark that belongs to no one picture. */
    public void remark(String line) {
        say("lensfx: " + line);
    }

    /** Lists the failures and counts the rest. Returns the exit status. */
    public int summarize(List<BatchResult> results) {
        Map<Outcome.Status, Integer> counts = new EnumMap<>(Outcome.Status.class);
        for (BatchResult result : results) {
            counts.merge(result.status(), 1, Integer::sum);
            result.error(READER).ifPresent(error -> error(error, result.cause()));
        }
        int failed = counts.getOrDefault(Outcome.Status.FAILED, 0);
        say(counts.getOrDefault(Outcome.Status.DONE, 0) + " rendered, " + counts.getOrDefault(Outcome.Status.SKIPPED, 0)
                + " already done, " + failed + " failed");
        return failed == 0 ? 0 : FAILED;
    }

    /** Lists each picture with its maps and its output, for {@code --dry-run}. Returns the exit status. */
    public int list(List<InputSet> inputSets, UnaryOperator<String> outputLocation) {
        int status = 0;
        for (InputSet inputSet : inputSets) {

            Message problem = inputSet.problem();
            if (problem == null) {
                String inputs = inputSet.locations().collect(Collectors.joining(" + "));
                out.println(printable(inputs + " -> " + outputLocation.apply(inputSet.output()), true));
            } else {
                error(inputSet.picture().location() + ": " + problem.to(READER), null);
                status = FAILED;
            }
        }
        return status;
    }

    void profile(List<Remarks> results, List<KernelProfiler.Timing> commands) {
        Map<String, Double> stages = new LinkedHashMap<>();
        results.forEach(
                result -> result.milliseconds().forEach((stage, time) -> stages.merge(stage, time, Double::sum)));
        err.printf(Locale.ROOT, "%-22s %10s %9s%n", "stage", "ms", "launches");
        stages.forEach((stage, time) -> {
            err.printf(Locale.ROOT, "%-22s %10.2f%n", stage, time);
            for (KernelProfiler.Timing command : stage.equals("render") ? commands : List.<KernelProfiler.Timing>of()) {
                err.printf(
                        Locale.ROOT, "  %-20s %10.2f %9d%n", command.name(), command.nanos() / 1e6, command.launches());
            }
        });
    }

    /** Replaces control characters, so that a file's name cannot send escape sequences to the terminal. */
    private static String printable(String text, boolean oneLine) {
        return text.replaceAll(oneLine ? "\\p{Cc}" : "[\\p{Cc}&&[^\n]]", "?");
    }
}
