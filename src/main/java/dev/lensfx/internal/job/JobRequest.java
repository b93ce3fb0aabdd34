package dev.lensfx.internal.job;

import dev.lensfx.internal.estimate.DownloadListener;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code Job} holds: its settings, and who watches it.
 *
 * @param downloads is told when a download of the depth model starts; null if the job may not download it
 * @param listener is told the finished share of the whole run, from 0 to 1
 * @param cancelled is polled, from any of the run's threads
 */
public record JobRequest(
        JobSpec spec, @Nullable Consumer<String> downloads, DoubleConsumer listener, BooleanSupplier cancelled) {

    public JobRequest with(JobSpec other) {
        return new JobRequest(other, downloads, listener, cancelled);
    }

    /** @param onePicture whether the progress runs from 0 to 1 for one picture, even if that is one frame of many */
    <T> T run(boolean onePicture, Function<Pipeline, T> run) {
        ProgressTracker tracker = new ProgressTracker(listener, cancelled, onePicture);
        Pipeline pipeline = new Pipeline(
                spec, downloads == null ? DownloadListener.FORBIDDEN : tracker.downloads(downloads), tracker);
        return tracker.run(() -> run.apply(pipeline));
    }
}
