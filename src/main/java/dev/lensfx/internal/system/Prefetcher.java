package dev.lensfx.internal.system;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives a source's items in order, and fetches the next one on another thread while the caller uses the last. */
public final class Prefetcher<T> implements AutoCloseable {
    private final String threadName;
    private final Supplier<Optional<T>> source;
    private BackgroundTask<Optional<T>> ahead;

    /** {@code source} is empty after its last item. Its calls never overlap. */
    public Prefetcher(String threadName, Supplier<Optional<T>> source) {
        this.threadName = threadName;
        this.source = source;
        this.ahead = BackgroundTask.start(threadName, source);
    }

    /** Null after the last. Throws what the source threw when it was asked for this item. */
    public @Nullable T next() {
        T item = ahead.await().orElse(null);
        if (item != null) {
            ahead = BackgroundTask.start(threadName, source);
        }
        return item;
    }

    /** Waits for the item that is being fetched, and drops it. */
    @Override
    public void close() {
        ahead.finish();
    }
}
