package dev.lensfx.studio;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.estimate.DepthEstimator;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.ProcessingException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Fetches the depth model while other requests go on. A render that needs the model is broken off with {@link Needed},
 * waits here without the studio's lock, and starts again.
 */
final class ModelDownload implements DownloadListener {
    private static final long POLL_NANOS = 50_000_000;

    private final ProgressStatus status = new ProgressStatus();
    private @Nullable FutureTask<Path> running;
    private @Nullable LensFxException failure;

    /** Not a {@link LensFxException}, which would count as the photo's failure. */
    static final class Needed extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** A render is about to download. After a failure it gets that, until {@link #retry}. */
    @Override
    public synchronized void started(String line, long bytes) {
        throw failure == null ? new Needed() : failure;
    }

    /**
     * Returns once the download has ended in any way. {@code check} is called meanwhile, and may throw to stop waiting.
     */
    void await(Runnable check) {
        FutureTask<Path> task = start();
        while (!task.isDone()) {
            check.run();
            LockSupport.parkNanos(POLL_NANOS);
        }
        try {
            task.get();
        } catch (ExecutionException failed) {
            Throwable cause = Objects.requireNonNullElse(failed.getCause(), failed);
            fail(task, new ProcessingException(Message.from(cause), failed));
        } catch (CancellationException | InterruptedException cancelled) {
            fail(task, new LensFxException("the download of the depth model was cancelled", cancelled));
        }
    }

    private synchronized FutureTask<Path> start() {
        if (running == null || running.isDone()) {
            running = new FutureTask<>(() -> DepthEstimator.defaultModel(status));
            Thread thread = new Thread(running, "lensfx-download");
            thread.setDaemon(true);
            thread.start();
        }
        return running;
    }

    private synchronized void fail(FutureTask<Path> task, LensFxException reason) {
        failure = task.equals(running) ? reason : failure;
    }

    synchronized void cancel() {
        if (running != null) {
            running.cancel(true);
        }
    }

    synchronized void retry() {
        failure = null;
    }

    /** Null unless it is under way. */
    synchronized @Nullable Map<String, Object> describe() {
        return running == null || running.isDone() ? null : status.describe();
    }
}
