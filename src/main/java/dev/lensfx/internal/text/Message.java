package dev.lensfx.internal.text;

import java.io.Serializable;
import java.util.Locale;
import java.util.function.UnaryOperator;

/** A text in the words of each front end, since each has its own way to change a setting. */
public record Message(String library, String job, String commandLine) implements HasMessage, Serializable {
    /** Who gets to read it. */
    public enum Audience {
        LIBRARY,
        JOB,
        COMMAND_LINE
    }

    /** Joins the parts. Only a {@link HasMessage} one differs between the readers; all others stay the text they are. */
    public static Message of(Object... parts) {
        StringBuilder library = new StringBuilder();
        StringBuilder job = new StringBuilder();
        StringBuilder commandLine = new StringBuilder();
        for (Object part : parts) {
            Message words = part instanceof HasMessage worded ? worded.message() : null;
            library.append(words == null ? part : words.library);
            job.append(words == null ? part : words.job);
            commandLine.append(words == null ? part : words.commandLine);
        }
        return new Message(library.toString(), job.toString(), commandLine.toString());
    }

    /** What an exception says. */
    public static Message from(Throwable failure) {
        return failure instanceof HasMessage worded ? worded.message() : of(String.valueOf(failure.getMessage()));
    }

    /** The option of this name, and what a caller of the library uses in its place. */
    public static Message option(String name, String inLibrary) {
        return new Message(inLibrary, "Option." + name.toUpperCase(Locale.ROOT).replace('-', '_'), "--" + name);
    }

    public String to(Audience audience) {
        return switch (audience) {
            case LIBRARY -> library;
            case JOB -> job;
            case COMMAND_LINE -> commandLine;
        };
    }

    /** The same change to every reader's text. */
    public Message edited(UnaryOperator<String> change) {
        return new Message(change.apply(library), change.apply(job), change.apply(commandLine));
    }

    @Override
    public Message message() {
        return this;
    }

    @Override
    public String toString() {
        return library;
    }
}
