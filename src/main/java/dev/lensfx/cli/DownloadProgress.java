package dev.lensfx.cli;

import dev.lensfx.internal.estimate.DownloadListener;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import org.jspecify.annotations.Nullable;

/** Says what is being downloaded, and on a terminal shows a bar for it. */
final class DownloadProgress implements DownloadListener {
    private static final long MEGABYTE = 1_000_000;

    private final Console console;
    private @Nullable ProgressBar bar;

    DownloadProgress(Console console) {
        this.console = console;
    }

    @Override
    public void started(String line, long bytes) {
        console.remark(line);
        bar = BatchProgress.bar(
                console, new ProgressBarBuilder().setInitialMax(bytes).setUnit(" MB", MEGABYTE));
    }

    @Override
    public void progressed(long bytes) {
        if (bar != null) {
            bar.stepTo(bytes);
        }
    }

    @Override
    public void ended() {
        BatchProgress.end(console, bar);
    }
}
