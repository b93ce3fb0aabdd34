package dev.lensfx.batch;

import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.system.Message;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The result of one picture of a batch.
 *
 * @serial exclude
 */
public final class Outcome implements Serializable {
    private static final long serialVersionUID = 2L;

    /** Whether a picture was rendered, skipped or failed. */
    public enum Status {
        /** Rendered and written. */
        DONE,
        /**
         * Its output is there from an earlier run with the same input and settings. Or someone has changed that file,
         * which is then kept, with a warning.
         */
        SKIPPED,
        /** Nothing was written; see {@link Outcome#error()}. */
        FAILED
    }

    private final BatchResult result;
    private final Message.Audience audience;

    Outcome(BatchResult result, Message.Audience audience) {
        this.result = result;
        this.audience = audience;
    }

    /** The picture's path. */
    public String input() {
        return result.input();
    }

    /** The path of its depth map or mask. */
    public Optional<String> map() {
        return result.map();
    }

    /** The path of its output. */
    public String output() {
        return result.output();
    }

    /** Whether it was rendered, skipped or failed. */
    public Status status() {
        return result.status();
    }

    /** Why it failed. */
    public Optional<String> error() {
        return result.error(audience);
    }

    /** The exception behind the error, if there was one. */
    public Optional<Throwable> cause() {
        return Optional.ofNullable(result.cause());
    }

    /** The recipe's {@linkplain Shot#note notes}, the {@code device} and the {@code kernels}. */
    public Map<String, String> notes() {
        return result.remarks().notes();
    }

    /** What looked wrong but did not stop it. */
    public List<String> warnings() {
        return result.remarks().warnings(audience);
    }

    /** How long each stage took: {@code read}, {@code wait} for a device, {@code render} and {@code write}. */
    public Map<String, Double> milliseconds() {
        return result.remarks().milliseconds();
    }

    @Override
    public String toString() {
        return result.line(audience);
    }
}
