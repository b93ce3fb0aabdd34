package dev.lensfx.batch;

import dev.lensfx.internal.Internal;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What became of one picture of a batch. */
public final class Outcome implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The end that a picture came to. */
    public enum Status {
        /** Rendered and written. */
        DONE,
        /** Its output is there from an earlier run with the same input and settings. */
        SKIPPED,
        /** Nothing was written; see {@link Outcome#error()}. */
        FAILED
    }

    private final Pair pair;
    private final String output;
    private final Status status;
    private final @Nullable String error;
    private final transient @Nullable Throwable cause;
    private final LinkedHashMap<String, String> notes = new LinkedHashMap<>();
    private final LinkedHashMap<String, Double> milliseconds = new LinkedHashMap<>();
    private String[] warnings = {};

    private Outcome(Pair pair, String output, Status status, @Nullable String error, @Nullable Throwable cause) {
        this.pair = pair;
        this.output = output;
        this.status = status;
        this.error = error;
        this.cause = cause;
    }

    @Internal
    public static Outcome skipped(Pair pair, String output) {
        return new Outcome(pair, output, Status.SKIPPED, null, null);
    }

    /** The message names the picture, unless it does so already. */
    @Internal
    public static Outcome failed(Pair pair, String output, String error, @Nullable Throwable cause) {
        String input = pair.picture().location();
        return new Outcome(pair, output, Status.FAILED, error.contains(input) ? error : input + ": " + error, cause);
    }

    static Outcome done(Pair pair, String output, Shot shot, Map<String, Double> milliseconds) {
        Outcome outcome = new Outcome(pair, output, Status.DONE, null, null);
        outcome.notes.putAll(shot.notes());
        outcome.milliseconds.putAll(milliseconds);
        outcome.warnings = shot.warnings().toArray(String[]::new);
        return outcome;
    }

    /** The picture's path. */
    public String input() {
        return pair.picture().location();
    }

    /** The path of its depth map or mask. */
    public Optional<String> map() {
        return Optional.ofNullable(pair.map()).map(Entry::location);
    }

    /** The path of its output. */
    public String output() {
        return output;
    }

    /** The end that it came to. */
    public Status status() {
        return status;
    }

    /** Why it failed. */
    public Optional<String> error() {
        return Optional.ofNullable(error);
    }

    /** The exception behind the error, if there was one. */
    public Optional<Throwable> cause() {
        return Optional.ofNullable(cause);
    }

    /** The recipe's {@linkplain Shot#note notes}, the {@code device} and the {@code kernels}. */
    public Map<String, String> notes() {
        return Collections.unmodifiableMap(notes);
    }

    /** What looked wrong but did not stop it. */
    public List<String> warnings() {
        return List.of(warnings);
    }

    /** How long each stage took: {@code read}, {@code wait} for a device, {@code render} and {@code write}. */
    public Map<String, Double> milliseconds() {
        return Collections.unmodifiableMap(milliseconds);
    }

    @Override
    public String toString() {
        return error != null ? error : input() + (status == Status.DONE ? " -> " : " is already in ") + output;
    }
}
