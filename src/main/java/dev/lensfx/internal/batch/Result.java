package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.batch.Outcome;
import dev.lensfx.internal.pairing.Entry;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.text.Failure;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.Misuse;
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
public final class Result implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Pair pair;
    private final String output;
    private final Outcome.Status status;
    private final @Nullable Message error;
    private final transient @Nullable Throwable cause;
    private final LinkedHashMap<String, String> notes = new LinkedHashMap<>();
    private final LinkedHashMap<String, Double> milliseconds = new LinkedHashMap<>();
    private Message[] warnings = {};

    private Result(
            Pair pair, String output, Outcome.Status status, @Nullable Message error, @Nullable Throwable cause) {
        this.pair = pair;
        this.output = output;
        this.status = status;
        this.error = error;
        this.cause = cause;
    }

    static Result skipped(Pair pair, String output) {
        return new Result(pair, output, Outcome.Status.SKIPPED, null, null);
    }

    /** Skipped, since someone else's work lies in the output's place. */
    static Result kept(Pair pair, String output, Message warning) {
        Result result = skipped(pair, output);
        result.warnings = new Message[] {warning};
        return result;
    }

    /** The message names the picture, unless it does so already. */
    public static Result failed(Pair pair, String output, Message error, @Nullable Throwable cause) {
        String input = pair.picture().location();
        Message named = error.edited(text -> text.contains(input) ? text : input + ": " + text);
        return new Result(pair, output, Outcome.Status.FAILED, named, cause);
    }

    static Result done(Pair pair, String output, Take take, Map<String, Double> milliseconds) {
        Result result = new Result(pair, output, Outcome.Status.DONE, null, null);
        result.notes.putAll(take.notes());
        result.milliseconds.putAll(milliseconds);
        result.warnings = take.warnings().toArray(Message[]::new);
        return result;
    }

    public String input() {
        return pair.picture().location();
    }

    public Optional<String> map() {
        return Optional.ofNullable(pair.map()).map(Entry::location);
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

    public List<String> warnings(Message.Reader reader) {
        List<String> texts = new ArrayList<>();
        for (Message warning : warnings) {
            texts.add(warning.to(reader));
        }
        return Collections.unmodifiableList(texts);
    }

    public Map<String, Double> milliseconds() {
        return Collections.unmodifiableMap(milliseconds);
    }

    /** The error, or from where to where the picture went. */
    public String line(Message.Reader reader) {
        return error != null
                ? error.to(reader)
                : input() + (status == Outcome.Status.DONE ? " -> " : " is already in ") + output;
    }

    /** Like {@link #line}, with what was decided if anything was. */
    public String statusLine(Message.Reader reader) {
        StringJoiner decided = new StringJoiner("; ", output + ": ", "");
        notes.forEach((name, text) -> decided.add(name + " " + text));
        return notes.isEmpty() ? line(reader) : decided.toString();
    }

    /** The failure of a run's only picture as an exception, of the kind that it was. */
    public RuntimeException failure() {
        Message named = Objects.requireNonNull(error);
        if (cause instanceof LensFxException known) {
            return known;
        }
        if (cause instanceof IllegalArgumentException || named.library().endsWith(Plan.REPLACES_AN_INPUT)) {
            Misuse misuse = Misuse.of(named);
            misuse.initCause(cause);
            return misuse;
        }
        return cause == null ? new Failure(named) : new Failure(named, cause);
    }
}
