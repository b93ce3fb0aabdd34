package dev.lensfx.internal.text;

import dev.lensfx.LensFxException;

/** A failure whose message may name a setting as the way out. */
public final class Failure extends LensFxException implements Worded {
    private static final long serialVersionUID = 1L;

    private final Message wording;

    public Failure(Message wording, Throwable cause) {
        super(wording.library(), cause);
        this.wording = wording;
    }

    public Failure(Message wording) {
        super(wording.library());
        this.wording = wording;
    }

    /** A {@link Failure} or a {@link Misuse} in another reader's words; any other exception is returned itself. */
    public static RuntimeException reworded(RuntimeException failure, Message.Reader reader) {
        if (!(failure instanceof Worded worded)) {
            return failure;
        }
        String text = worded.wording().to(reader);
        return failure instanceof IllegalArgumentException
                ? new IllegalArgumentException(text, failure)
                : new LensFxException(text, failure);
    }

    @Override
    public Message wording() {
        return wording;
    }
}
