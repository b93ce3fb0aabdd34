package dev.lensfx.cli;

import dev.lensfx.batch.Entry;
import dev.lensfx.batch.Outcome;
import dev.lensfx.batch.Pair;
import dev.lensfx.opencl.Profile;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The messages of a run. Results go to {@code out}, everything else to {@code err}. */
public record Console(PrintStream out, PrintStream err, boolean quiet, boolean verbose) {
    public void error(String message, @Nullable Throwable cause) {
        err.println("lensfx: " + printable(message, false));
        if (verbose && cause != null) {
            cause.printStackTrace(err);
        }
    }

    void say(String message) {
        if (!quiet) {
            err.println(printable(message, true));
        }
    }

    /** One line on what was done and decided, and one for each warning. */
    void tell(String prefix, Outcome outcome) {
        List<String> notes = new ArrayList<>();
        outcome.notes().forEach((name, text) -> notes.add(name + " " + text));
        say(prefix + (notes.isEmpty() ? outcome.toString() : outcome.output() + ": " + String.join("; ", notes)));
        warn(outcome);
    }

    public void warn(Outcome outcome) {
        outcome.warnings().forEach(warning -> say("lensfx: warning: " + outcome.input() + ": " + warning));
    }

    /** Lists the failures and counts the rest. Returns the exit status. */
    public int conclude(List<Outcome> outcomes) {
        Map<Outcome.Status, Integer> counts = new EnumMap<>(Outcome.Status.class);
        for (Outcome outcome : outcomes) {
            counts.merge(outcome.status(), 1, Integer::sum);
            outcome.error().ifPresent(error -> error(error, outcome.cause().orElse(null)));
        }
        int failed = counts.getOrDefault(Outcome.Status.FAILED, 0);
        say(counts.getOrDefault(Outcome.Status.DONE, 0) + " rendered, " + counts.getOrDefault(Outcome.Status.SKIPPED, 0)
                + " already done, " + failed + " failed");
        return failed == 0 ? 0 : Main.FAILED;
    }

    /** For {@code --dry-run}. Returns the exit status. */
    public int list(List<Pair> pairs, UnaryOperator<String> outputLocation) {
        int status = 0;
        for (Pair pair : pairs) {
            Entry map = pair.map();
            if (pair.problem() == null) {
                String inputs = pair.picture().location() + (map == null ? "" : " + " + map.location());
                out.println(printable(inputs + " -> " + outputLocation.apply(pair.output()), true));
            } else {
                error(pair.picture().location() + ": " + pair.problem(), null);
                status = Main.FAILED;
            }
        }
        return status;
    }

    void profile(List<Outcome> outcomes, List<Profile.Entry> commands) {
        Map<String, Double> stages = new LinkedHashMap<>();
        outcomes.forEach(
                outcome -> outcome.milliseconds().forEach((stage, time) -> stages.merge(stage, time, Double::sum)));
        err.printf(Locale.ROOT, "%-22s %10s %9s%n", "stage", "ms", "launches");
        stages.forEach((stage, time) -> {
            err.printf(Locale.ROOT, "%-22s %10.2f%n", stage, time);
            for (Profile.Entry command : stage.equals("render") ? commands : List.<Profile.Entry>of()) {
                err.printf(
                        Locale.ROOT, "  %-20s %10.2f %9d%n", command.name(), command.nanos() / 1e6, command.launches());
            }
        });
    }

    /** A file's name must not steer the terminal. */
    private static String printable(String text, boolean oneLine) {
        StringBuilder printable = new StringBuilder();
        for (int index = 0; index < text.length(); index++) {
            char character = text.charAt(index);
            printable.append(Character.isISOControl(character) && (oneLine || character != '\n') ? '?' : character);
        }
        return printable.toString();
    }
}
