package dev.lensfx.studio;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Runs the server's exchanges, and ends those whose request does not arrive in time. The JDK's server has such a limit
 * only as a system property that is read once for the whole process. It reads from an interruptible channel, so
 * interrupting the thread closes the connection.
 */
final class RequestDeadline implements Executor, AutoCloseable {
    private final Duration limit;
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> new Thread(task, "lensfx-studio"));
    private final ScheduledThreadPoolExecutor timer =
            new ScheduledThreadPoolExecutor(1, task -> new Thread(task, "lensfx-studio-timer"));

    /** The alarm of each thread that is still waiting for its request. */
    private final Map<Thread, Future<?>> alarms = new HashMap<>();

    RequestDeadline(Duration limit) {
        this.limit = limit;
        timer.setRemoveOnCancelPolicy(true);
    }

    @Override
    public void execute(Runnable exchange) {
        threads.execute(() -> {
            arm(Thread.currentThread());
            try {
                exchange.run();
            } finally {
                arrived();
            }
        });
    }

    /** Says that this thread has read its whole request. The answer may take any time. */
    synchronized void arrived() {
        Future<?> alarm = alarms.remove(Thread.currentThread());
        if (alarm != null) {
            alarm.cancel(false);
        }
    }

    private synchronized void arm(Thread thread) {
        alarms.put(thread, timer.schedule(() -> expire(thread), limit.toMillis(), TimeUnit.MILLISECONDS));
    }

    private synchronized void expire(Thread thread) {
        if (alarms.remove(thread) != null) {
            thread.interrupt();
        }
    }

    @Override
    public void close() {
        threads.shutdown();
        timer.shutdownNow();
    }
}
