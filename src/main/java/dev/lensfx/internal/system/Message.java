package dev.lensfx.internal.system;

import java.io.Serializable;
import java.util.Locale;
import java.util.function.UnaryOperator;

/**
 * A text in three versions, because each front end names a setting in its own way: {@code DepthMap.unit} in the
 * library, {@code Option.DEPTH_UNIT} in a job, and {@code --depth-unit} on the command line.
 */
public record Message(String library, String job, String commandLine) implements Serializable {
    /** The front end that shows a message. */
    public enum Audience {
        LIBRARY,
        JOB,
        COMMAND_LINE
    }

    /**
     * Concatenates the parts. A message or a {@link Source} gives each version its own text; any other part is plain
     * text.
     */
    public static Message of(Object... parts) {
        StringBuilder library = new StringBuilder();
        StringBuilder job = new StringBuilder();
        StringBuilder commandLine = new StringBuilder();
        for (Object part : parts) {
            Message message =
                    part instanceof Message own ? own : part instanceof Source source ? source.message() : null;
            library.append(message == null ? part : message.library);
            job.append(message == null ? part : message.job);
            commandLine.append(message == null ? part : message.commandLine);
        }
        return new Message(library.toString(), job.toString(), commandLine.toString());
    }

    /** An exception's message. */
    public static Message from(Throwable failure) {
        return failure instanceof Source source ? source.message() : of(String.valueOf(failure.getMessage()));
    }

    /** The name of an option, given without its dashes. {@code inLibrary} is the method that does the same. */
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

    /** Applies a change to all three versions. */
    public Message edited(UnaryOperator<String> change) {
        return new Message(change.apply(library), change.apply(job), change.apply(commandLine));
    }

    @Override
    public String toString() {
        return library;
    }

    /** A setting or an exception whose text depends on the front end that shows it. */
    public interface Source {
        Message message();
    }
}
