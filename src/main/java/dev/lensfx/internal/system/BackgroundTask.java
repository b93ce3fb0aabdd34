package dev.lensfx.internal.system;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Work on a thread of its own, whose failure reaches the caller as it was thrown. */
public final class BackgroundTask<T> {
    private final CompletableFuture<T> result;

    private BackgroundTask(CompletableFuture<T> result) {
        this.result = result;
    }

    public static <T> BackgroundTask<T> start(String name, Supplier<T> work) {
        return new BackgroundTask<>(CompletableFuture.supplyAsync(work, task -> new Thread(task, name).start()));
    }

    /** Waits even if interrupted, so that no work outlives its caller. */
    public T await() {
        try {
            return result.join();
        } catch (CompletionException failure) {
            if (failure.getCause() instanceof Error error) {
                throw error;
            }
            throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
        }
    }

    /** Waits, and gives the fallback if the task failed. For a failure that is reported elsewhere. */
    public T awaitOrElse(T fallback) {
        return result.exceptionally(failure -> fallback).join();
    }

    /** Waits until the task has ended, and ignores its result and any failure. */
    public void finish() {
        result.handle((value, failure) -> true).join();
    }

    public boolean isDone() {
        return result.isDone();
    }
}
