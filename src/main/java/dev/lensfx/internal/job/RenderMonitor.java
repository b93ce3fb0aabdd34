package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderTarget;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;

/**
 * Reports a job's progress to its caller, and stops the job when the caller asks. Both happen between tiles, when the
 * device is idle and has its memory back, and before the output is written.
 *
 * @param listener is told the finished share of the whole run, from 0 to 1
 * @param cancelled is polled, from any of the run's threads
 */
public record RenderMonitor(DoubleConsumer listener, BooleanSupplier cancelled) {
    public static final RenderMonitor NONE = new RenderMonitor(share -> {}, () -> false);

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

    /** One run's progress. A batch renders several pictures at once, and skips those that are already done. */
    private final class Tracker {
        /** The finished share of each picture that is being rendered, by its index. */
        private final Map<Integer, Double> active = new HashMap<>();

        private final boolean onePicture;
        private int started;
        private double reported = -1;

        Tracker(boolean onePicture) {
            this.onePicture = onePicture;
        }

        ImageOperation watch(ImageOperation operation) {
            return new ImageOperation() {
                @Override
                public Image render(RenderContext context, RenderTarget target) {
                    try {
                        update(context, 0);
                        Image result = operation.render(context.withProgress(share -> update(context, share)), target);
                        update(context, 1);
                        return result;
                    } finally {
                        end(context);
                    }
                }

                @Override
                public void prepare(RenderContext context) {
                    operation.prepare(context);
                }

                @Override
                public void warmUp(Engine engine, boolean hasGainMap) {
                    operation.warmUp(engine, hasGainMap);
                }
            };
        }

        private synchronized void update(RenderContext context, double share) {
            abortIfCancelled();
            active.put(context.index(), share);
            started = Math.max(started, context.index() + 1);
            double remaining = 0;
            for (double finished : active.values()) {
                remaining += 1 - finished;
            }
            report(onePicture ? share : (started - remaining) / context.count());
            // The listener itself may have cancelled.
            abortIfCancelled();
        }

        private synchronized void end(RenderContext context) {
            active.remove(context.index());
        }

        /** Only what is more than before: a picture starts again if its device runs short of memory. */
        synchronized void report(double share) {
            if (share > reported) {
                reported = share;
                try {
                    listener.accept(share);
                } catch (RuntimeException failure) {
                    throw new Abort(failure);
                }
            }
        }
    }

    /**
     * Gives {@code run} a watched version of the operation.
     *
     * @param onePicture whether the run ends with the picture, whatever its place in a sequence
     * @throws CancellationException if the run was cancelled
     */
    public <T> T run(ImageOperation operation, boolean onePicture, Function<ImageOperation, T> run) {
        Tracker tracker = new Tracker(onePicture);
        try {
            abortIfCancelled();
            T result = run.apply(tracker.watch(operation));
            tracker.report(1);
            return result;
        } catch (Abort abort) {
            throw abort.reason;
        }
    }

    /** Allows the model's download, and lets a cancellation stop it too. {@code announce} is told when one starts. */
    public DownloadListener downloads(Consumer<String> announce) {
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

    private void abortIfCancelled() {
        if (cancelled.getAsBoolean()) {
            throw new Abort(new CancellationException("the job was cancelled"));
        }
    }
}
