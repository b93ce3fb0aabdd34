package dev.lensfx;

import org.jspecify.annotations.Nullable;

/**
 * A file or a device failed. The message names the cause and, where there is one, the way out. A setting that is out
 * of range is an {@link IllegalArgumentException} instead.
 */
public class LensFxException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** A failure that lensfx itself detected. */
    public LensFxException(String message) {
        super(message);
    }

    /** A failure reported by something that lensfx called. */
    public LensFxException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
