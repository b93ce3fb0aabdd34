package dev.lensfx.internal.text;

import dev.lensfx.LensFxException;

/** A failure whose message may name a setting as the way out. */
public final class ProcessingException extends LensFxException implements HasMessage {
    private static final long serialVersionUID = 1L;

    private final Message wording;

    public ProcessingException(Message wording, Throwable cause) {
        super(wording.library(), cause);
        this.wording = wording;
    }

    public ProcessingException(Message wording) {
        super(wording.library());
        this.wording = wording;
    }

    /** A {@link ProcessingException} or a {@link UsageException} in another reader's words; any other exception is returned itself. */
    public static RuntimeException forAudience(RuntimeException failure, Message.Audience audience) {
        if (!(failure instanceof HasMessage worded)) {
            return failure;
        }
        String text = worded.message().to(audience);
        return failure instanceof IllegalArgumentException
                ? new IllegalArgumentException(text, failure)
                : new LensFxException(text, failure);
    }

    @Override
    public Message message() {
        return wording;
    }
}
