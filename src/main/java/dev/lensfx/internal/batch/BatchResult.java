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

/** What became of one picture. It travels from Spark's executors to the driver, without its cause. */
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

    /** Skipped, since someone else's work lies in the output's place. */
    static BatchResult kept(InputSet inputSet, String output, Message warning) {
        BatchResult result = skipped(inputSet, output);
        result.warnings = new Message[] {warning};
        return result;
    }

    /** The message names the picture, unless it does so already. */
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

    /** The error, or from where to where the picture went. */
    public String line(Message.Audience audience) {
        return error != null
                ? error.to(audience)
                : input() + (status == Outcome.Status.DONE ? " -> " : " is already in ") + output;
    }

    /** Like {@link #line}, with what was decided if anything was. */
    public String statusLine(Message.Audience audience) {
        StringJoiner decided = new StringJoiner("; ", output + ": ", "");
        notes.forEach((name, text) -> decided.add(name + " " + text));
        return notes.isEmpty() ? line(audience) : decided.toString();
    }

    /** The failure of a run's only picture as an exception, of the kind that it was. */
    public RuntimeException failure() {
        Message named = Objects.requireNonNull(error);
        if (cause instanceof LensFxException known) {
            return known;
        }
        if (cause instanceof IllegalArgumentException || named.library().endsWith(BatchPlanner.REPLACES_AN_INPUT)) {
            UsageException misuse = UsageException.of(named);
            misuse.initCause(cause);
            return misuse;
        }
        return cause == null ? new ProcessingException(named) : new ProcessingException(named, cause);
    }
}
