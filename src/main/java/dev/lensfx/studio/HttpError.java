package dev.lensfx.studio;

/** A request that is not answered, with HTTP's status for it. */
final class HttpError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    static final int SUPERSEDED = 409;

    final int status;

    HttpError(int status, String message) {
        super(message, null, false, false);
        this.status = status;
    }
}
