package dev.lensfx.studio;

/** Ends a request with an HTTP error status and a message. */
final class HttpError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The same tab has asked for a newer picture. */
    static final int SUPERSEDED = 409;

    /** The depth could not be estimated. The page then offers other ways to get one. */
    static final int NO_DEPTH = 424;

    final int status;

    HttpError(int status, String message) {
        super(message, null, false, false);
        this.status = status;
    }
}
