package dev.lensfx.internal.system;

import dev.lensfx.LensFxException;
import java.util.function.Supplier;
import org.opencv.core.CvException;

/** What is wrong with a file's content, said by code that does not know the file's name. */
public final class MalformedFileException extends RuntimeException implements Message.Source {
    private static final long serialVersionUID = 1L;

    private final Message wording;

    public MalformedFileException(String reason) {
        this(Message.of(reason));
    }

    public MalformedFileException(Message reason) {
        super(reason.library());
        this.wording = reason;
    }

    public MalformedFileException(String reason, Throwable cause) {
        super(reason, cause);
        this.wording = Message.of(reason);
    }

    public static MalformedFileException truncated() {
        return new MalformedFileException("the file is truncated or damaged");
    }

    /** Runs a reader, and gives its failures the file's name. */
    public static <T> T naming(String name, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (MalformedFileException failure) {
            throw new ProcessingException(Message.of("cannot read ", name, ": ", failure), failure);
        } catch (CvException failure) {
            throw new LensFxException("cannot read " + name + ": it is damaged, or too large for the memory", failure);
        }
    }

    @Override
    public Message message() {
        return wording;
    }
}
