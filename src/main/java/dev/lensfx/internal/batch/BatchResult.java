package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.batch.Outcome;
import dev.lensfx.internal.pairing.FileEntry;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.ProcessingException;
import dev.lensfx.internal.text.UsageException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The result of one picture. It is serializable for Spark, whose executors send it to the driver without its cause. */
public final class BatchResult implements Serializable {
    private static final long serialVersionUID = 1L;

    private final InputSet inputSet;
    private final String output;
    private final Outcome.Status status;
    private final @Nullable Message error;
    private final transient @Nullable Throwable cause;
    private final LinkedHashMap<String, String> notes = new LinkedHashMap<>();
    private final LinkedHashMap<String, Double> milliseconds = new LinkedHashMap<>();
    private Message[] warnings = {};

    private BatchResult(
            InputSet inputSet,
            String output,
            Outcome.Status status,
            @Nullable Message error,
            @Nullable Throwable cause) {
        this.inputSet = inputSet;
        this.output = output;
        this.status = status;
        this.error = error;
        this.cause = cause;
    }

    static BatchResult skipped(InputSet inputSet, String output) {
        return new BatchResult(inputSet, output, Outcome.Status.SKIPPED, null, null);
    }

    /** Skipped with a warning, because someone has edited the output since it was rendered. */
    static BatchResult kept(InputSet inputSet, String output, Message warning) {
        BatchResult result = skipped(inputSet, output);
        result.warnings = new Message[] {warning};
        return result;
    }

    /** Puts the picture's path before the message, unless the message has it already. */
    public static BatchResult failed(InputSet inputSet, String output, Message error, @Nullable Throwable cause) {
        String input = inputSet.picture().location();
        Message named = error.edited(text -> text.contains(input) ? text : input + ": " + text);
        return new BatchResult(inputSet, output, Outcome.Status.FAILED, named, cause);
    }

    static BatchResult done(InputSet inputSet, String output, RenderContext context, Map<String, Double> milliseconds) {
        BatchResult result = new BatchResult(inputSet, output, Outcome.Status.DONE, null, null);
        result.notes.putAll(context.notes());
        result.milliseconds.putAll(milliseconds);
        result.warnings = context.warnings().toArray(Message[]::new);
        return result;
    }

    boolean wasUpToDate() {
        return status == Outcome.Status.SKIPPED && warnings.length == 0;
    }

    public String input() {
        return inputSet.picture().location();
    }

    public Optional<String> map() {
        return Optional.ofNullable(inputSet.map()).map(FileEntry::location);
    }

    public String output() {
        return output;
    }

    public Outcome.Status status() {
        return status;
    }

    public Optional<Message> error() {
        return Optional.ofNullable(error);
    }

    public Optional<Throwable> cause() {
        return Optional.ofNullable(cause);
    }

    public Map<String, String> notes() {
        return Collections.unmodifiableMap(notes);
    }

    public List<String> warnings(Message.Audience audience) {
        List<String> texts = new ArrayList<>();
        for (Message warning : warnings) {
            texts.add(warning.to(audience));
        }
        return Collections.unmodifiableList(texts);
    }

    public Map<String, Double> milliseconds() {
        return Collections.unmodifiableMap(milliseconds);
    }

    /** The error, or else the input and the output. */
    public String line(Message.Audience audience) {
        return error != null
                ? error.to(audience)
                : input() + (status == Outcome.Status.DONE ? " -> " : " is already in ") + output;
    }

    /** The output and the render's notes, such as the focus and the radius. Without notes it is {@link #line}. */
    public String statusLine(Message.Audience audience) {
        StringJoiner line = new StringJoiner("; ", output + ": ", "");
        notes.forEach((name, text) -> line.add(name + " " + text));
        return notes.isEmpty() ? line(audience) : line.toString();
    }

    /** The failure as an exception, for a run of one picture. Wrong usage gives an IllegalArgumentException. */
    public RuntimeException failure() {
        Message named = Objects.requireNonNull(error);
        if (cause instanceof LensFxException known) {
            return known;
        }
        if (cause instanceof IllegalArgumentException || named.library().endsWith(BatchPlanner.REPLACES_AN_INPUT)) {
            UsageException usage = UsageException.of(named);
            usage.initCause(cause);
            return usage;
        }
        return cause == null ? new ProcessingException(named) : new ProcessingException(named, cause);
    }
}
