package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.batch.Outcome;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.ProcessingException;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.internal.system.UsageException;
import java.io.Serializable;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The result of one picture. Spark's executors send it to the driver without its cause.
 *
 * @param output the output's location
 */
public record BatchResult(
        InputSet inputSet,
        String output,
        Outcome.Status status,
        Remarks remarks,
        @Nullable Message error,
        @Nullable Throwable cause)
        implements Serializable {
    static final String REPLACES_AN_INPUT = " would replace an input";

    static final Message FORCE = new Message("Batch.force()", "Batch.force()", "--force");

    static BatchResult skipped(InputSet inputSet, String output) {
        return new BatchResult(inputSet, output, Outcome.Status.SKIPPED, new Remarks(), null, null);
    }

    /** Puts the picture's path before the message, unless the message has it already. */
    public static BatchResult failed(InputSet inputSet, String output, Message error, @Nullable Throwable cause) {
        String input = inputSet.picture().location();
        Message named = error.edited(text -> text.contains(input) ? text : input + ": " + text);
        return new BatchResult(inputSet, output, Outcome.Status.FAILED, new Remarks(), named, cause);
    }

    static BatchResult done(InputSet inputSet, String output, Remarks remarks) {
        return new BatchResult(inputSet, output, Outcome.Status.DONE, remarks, null, null);
    }

    boolean wasUpToDate() {
        return status == Outcome.Status.SKIPPED && remarks.warnings().isEmpty();
    }

    public String input() {
        return inputSet.picture().location();
    }

    public Optional<String> map() {
        return Optional.ofNullable(inputSet.map()).map(FileEntry::location);
    }

    public Optional<String> error(Message.Audience audience) {
        return Optional.ofNullable(error).map(message -> message.to(audience));
    }

    /** The error, or else the input and the output. */
    public String line(Message.Audience audience) {
        return error(audience).orElse(input() + (status == Outcome.Status.DONE ? " -> " : " is already in ") + output);
    }

    /** The output and the render's notes, such as the focus and the radius. Without notes it is {@link #line}. */
    public String statusLine(Message.Audience audience) {
        return remarks.notes().isEmpty() ? line(audience) : output + ": " + remarks.line();
    }

    public void throwIfFailed() {
        if (status == Outcome.Status.FAILED) {
            throw failure();
        }
    }

    /** The failure as an exception, for a run of one picture. Wrong usage gives an IllegalArgumentException. */
    public RuntimeException failure() {
        Message named = Objects.requireNonNull(error);
        if (cause instanceof LensFxException known) {
            return known;
        }
        if (cause instanceof IllegalArgumentException || named.library().endsWith(REPLACES_AN_INPUT)) {
            UsageException usage = UsageException.of(named);
            usage.initCause(cause);
            return usage;
        }
        return cause == null ? new ProcessingException(named) : new ProcessingException(named, cause);
    }

    private Object writeReplace() {
        return new BatchResult(inputSet, output, status, remarks, error, null);
    }
}
