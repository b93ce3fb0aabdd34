package dev.lensfx.internal.job;

import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.Result;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Reports one run's progress to its caller, and stops the run when the caller asks. Both happen between tiles, when the
 * device is idle, and before the output is written. A batch renders several pictures at once, and skips finished ones.
 */
final class ProgressTracker {

    /**
     * Carries a cancellation or a listener's exception out of a run. It is an {@link Error} because a batch takes every
     * exception for the failure of one picture, and would go on to the next. It never reaches the caller.
     */
    private static final class Abort extends Error {
        private static final long serialVersionUID = 1L;

        private final RuntimeException reason;

        Abort(RuntimeException reason) {
            super(reason);
            this.reason = reason;
        }
    }

    private final DoubleConsumer listener;
    private final BooleanSupplier cancelled;
    private final boolean onePicture;

    /** The finished share of each picture that is being rendered, by its index. */
    private final Map<Integer, Double> active = new HashMap<>();

    private int started;
    private double reported = -1;

    /** {@code onePicture} says that the run ends with the picture, whatever its place in a sequence. */
    ProgressTracker(DoubleConsumer listener, BooleanSupplier cancelled, boolean onePicture) {
        this.listener = listener;
        this.cancelled = cancelled;
        this.onePicture = onePicture;
    }

    /** Throws a {@link CancellationException} if the run is cancelled. */
    <T> T run(Supplier<T> run) {
        try {
            abortIfCancelled();
            T result = run.get();
            report(1);
            return result;
        } catch (Abort abort) {
            throw abort.reason;
        }
    }

    /** Renders one picture of the run. */
    Result watch(Frame frame, Function<DoubleConsumer, Result> render) {
        try {
            update(frame, 0);
            Result result = render.apply(share -> update(frame, share));
            update(frame, 1);
            return result;
        } finally {
            end(frame);
        }
    }

    private synchronized void update(Frame frame, double share) {
        abortIfCancelled();
        active.put(frame.index(), share);
        started = Math.max(started, frame.index() + 1);
        double remaining =
                active.values().stream().mapToDouble(finished -> 1 - finished).sum();
        report(onePicture ? share : (started - remaining) / frame.count());
        // The listener itself may have cancelled.
        abortIfCancelled();
    }

    private synchronized void end(Frame frame) {
        active.remove(frame.index());
    }

    /** Only what is more than before: a picture starts again if its device fails. */
    private synchronized void report(double share) {
        if (share > reported) {
            reported = share;
            try {
                listener.accept(share);
            } catch (RuntimeException failure) {
                throw new Abort(failure);
            }
        }
    }

    /** Allows the model's download, and lets a cancellation stop it too. {@code announce} is told when one starts. */
    DownloadListener downloads(Consumer<String> announce) {
        return new DownloadListener() {
            @Override
            public void started(String line, long bytes) {
                announce.accept(line);
            }

            @Override
            public void progressed(long bytes) {
                abortIfCancelled();
            }
        };
    }

    void abortIfCancelled() {
        if (cancelled.getAsBoolean()) {
            throw new Abort(new CancellationException("the job was cancelled"));
        }
    }
}
