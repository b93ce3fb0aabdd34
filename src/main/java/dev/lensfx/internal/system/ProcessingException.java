package dev.lensfx.internal.system;

import dev.lensfx.LensFxException;
import java.util.function.Supplier;

/** A failure of an input or a device, whose message may name a setting that would help. */
public final class ProcessingException extends LensFxException implements Message.Source {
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

    /** Runs a step of the Java API's {@code Job}, whose exceptions must name settings as {@code Option} does. */
    public static <T> T inJob(Supplier<T> step) {
        try {
            return step.get();
        } catch (RuntimeException failure) {
            if (!(failure instanceof Message.Source hasMessage)) {
                throw failure;
            }
            String text = hasMessage.message().job();
            throw failure instanceof IllegalArgumentException
                    ? new IllegalArgumentException(text, failure)
                    : new LensFxException(text, failure);
        }
    }

    @Override
    public Message message() {
        return message;
    }
}
