package dev.lensfx.internal.text;

import dev.lensfx.LensFxException;

/** A failure of an input or a device, whose message may name a setting that would help. */
public final class ProcessingException extends LensFxException implements HasMessage {
    private static final long serialVersionUID = 1L;

    private final Message message;

    public ProcessingException(Message message, Throwable cause) {
        super(message.library(), cause);
        this.message = message;
    }

    public ProcessingException(Message message) {
        super(message.library());
        this.message = message;
    }

    /**
     * Wraps an exception that has a {@link Message} in one with the text for this audience. Any other is returned as it
     * is.
     */
    public static RuntimeException forAudience(RuntimeException failure, Message.Audience audience) {
        if (!(failure instanceof HasMessage hasMessage)) {
            return failure;
        }
        String text = hasMessage.message().to(audience);
        return failure instanceof IllegalArgumentException
                ? new IllegalArgumentException(text, failure)
                : new LensFxException(text, failure);
    }

    @Override
    public Message message() {
        return message;
    }
}
