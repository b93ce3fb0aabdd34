package dev.lensfx.io;

import dev.lensfx.LensFxException;
import java.util.function.Supplier;
import org.opencv.core.CvException;

/** What is wrong with a file's content, said by code that does not know the file's name. */
final class BadFile extends RuntimeException {
    private static final long serialVersionUID = 1L;

    BadFile(String reason) {
        super(reason);
    }

    BadFile(String reason, Throwable cause) {
        super(reason, cause);
    }

    static BadFile truncated() {
        return new BadFile("the file is truncated or damaged");
    }

    /** Runs a reader, and gives its failures the file's name. */
    static <T> T naming(String name, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (BadFile failure) {
            throw new LensFxException("cannot read " + name + ": " + failure.getMessage(), failure);
        } catch (CvException failure) {
            throw new LensFxException("cannot read " + name + ": it is damaged, or too large for the memory", failure);
        }
    }
}
