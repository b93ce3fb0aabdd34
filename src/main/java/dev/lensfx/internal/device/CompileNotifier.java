package dev.lensfx.internal.device;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells a front end that kernels are compiling. No driver says whether a kernel is in its disk cache, so a build that
 * takes long counts as compiling.
 */
public final class CompileNotifier {
    /** Loading kernels from a driver's cache takes a tenth of this. */
    private static final long THRESHOLD_MILLISECONDS = 1000;

    private static final AtomicReference<@Nullable Runnable> LISTENER = new AtomicReference<>();

    private CompileNotifier() {}

    /** Sets the listener, which runs at most once, on a thread of its own. */
    public static void announceWith(Runnable listener) {
        LISTENER.set(listener);
    }

    /** Runs work that is slow only if it compiles. */
    public static <T> T during(Supplier<T> work) {
        if (LISTENER.get() == null) {
            return work.get();
        }
        CountDownLatch ended = new CountDownLatch(1);
        new Thread(() -> watch(ended), "lensfx-compiling").start();
        try {
            return work.get();
        } finally {
            ended.countDown();
        }
    }

    private static void watch(CountDownLatch ended) {
        try {
            Runnable listener =
                    ended.await(THRESHOLD_MILLISECONDS, TimeUnit.MILLISECONDS) ? null : LISTENER.getAndSet(null);
            if (listener != null) {
                listener.run();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
