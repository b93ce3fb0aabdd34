package dev.lensfx.internal.estimate;

import java.io.IOException;

/** A failure that trying again would not mend. Its message is for the user, and holds no secret. */
final class DownloadException extends IOException {
    private static final long serialVersionUID = 1L;

    DownloadException(String reason) {
        super(reason);
    }

    DownloadException(String reason, Throwable cause) {
        super(reason, cause);
    }

    static DownloadException anotherFile() {
        return new DownloadException("what came is another file, with another SHA-256");
    }
}
