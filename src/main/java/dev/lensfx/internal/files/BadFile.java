package dev.lensfx.internal.files;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.text.Failure;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.Worded;
import java.util.function.Supplier;
import org.opencv.core.CvException;

/** What is wrong with a file's content, said by code that does not know the file's name. */
public final class BadFile extends RuntimeException implements Worded {
    private static final long serialVersionUID = 1L;

    private final Message wording;

    public BadFile(String reason) {
        this(Message.of(reason));
    }

    public BadFile(Message reason) {
        super(reason.library());
        this.wording = reason;
    }

    public BadFile(String reason, Throwable cause) {
        super(reason, cause);
        this.wording = Message.of(reason);
    }

    public static BadFile truncated() {
        return new BadFile("the file is truncated or damaged");
    }

    /** Runs a reader, and gives its failures the file's name. */
    public static <T> T naming(String name, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (BadFile failure) {
            throw new Failure(Message.of("cannot read ", name, ": ", failure), failure);
        } catch (CvException failure) {
            throw new LensFxException("cannot read " + name + ": it is damaged, or too large for the memory", failure);
        }
    }

    @Override
    public Message wording() {
        return wording;
    }
}
