package dev.lensfx.cli;

import dev.lensfx.batch.Outcome;
import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.system.Libc;
import java.text.DecimalFormat;
import java.util.function.Consumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows a batch's progress: a bar with the rate and the time left on a terminal, a line for each picture elsewhere. */
final class BatchProgress implements Consumer<BatchResult>, AutoCloseable {
    private static final int STANDARD_ERROR = 2;
    private static final int BAR_WIDTH = 79;
    private static final String ERASE_BAR = "\r" + " ".repeat(BAR_WIDTH) + "\r";

    private final Console console;
    private final int total;
    private final @Nullable ProgressBar bar;
    private int finished;
    private boolean printedFirst;

    BatchProgress(Console console, int total) {
        this.console = console;
        this.total = total;
        this.bar = bar(console, new ProgressBarBuilder().setInitialMax(total));
    }

    /** A progress bar; null unless standard error is a terminal. */
    static @Nullable ProgressBar bar(Console console, ProgressBarBuilder builder) {
        return !isTerminal(console)
                ? null
                : builder.setTaskName("lensfx")
                        .setStyle(ProgressBarStyle.ASCII)
                        .showSpeed(new DecimalFormat("0.0"))
                        .setUpdateIntervalMillis(250)
                        .setConsumer(new DelegatingProgressBarConsumer(
                                line -> console.err().print("\r" + line), BAR_WIDTH))
                        .build();
    }

    private static boolean isTerminal(Console console) {
        return !console.quiet()
                && console.err().equals(System.err)
                && Libc.AVAILABLE
                && Libc.isatty(STANDARD_ERROR) == 1;
    }

    /** Prints a line over any progress bar, which then redraws itself below it. */
    static void sayAbove(Console console, String line) {
        synchronized (console.err()) {
            console.err().print(isTerminal(console) ? ERASE_BAR : "");
            console.say(line);
        }
    }

    @Override
    public void accept(BatchResult result) {
        finished++;
        if (bar == null) {
            console.printResult("[" + finished + "/" + total + "] ", result);
            return;
        }
        // The first picture's line shows how the maps are being read.
        boolean first = !printedFirst && result.status() == Outcome.Status.DONE;
        printedFirst |= first;
        if (first || !result.remarks().warnings(Console.READER).isEmpty() || result.error() != null) {
            // The bar is drawn by another thread, on the same stream.
            synchronized (console.err()) {
                console.err().print(ERASE_BAR);
                console.printResult("", result);
            }
        }
        // Skipped pictures take no time. They are taken off the total, since counting them would inflate the rate.
        if (result.status() == Outcome.Status.SKIPPED) {
            bar.maxHint(bar.getMax() - 1);
        } else {
            bar.step();
        }
    }

    @Override
    public void close() {
        end(console, bar);
    }

    static void end(Console console, @Nullable ProgressBar bar) {
        if (bar != null) {
            bar.close();
            console.err().println();
        }
    }
}
