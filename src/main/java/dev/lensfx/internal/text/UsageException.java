package dev.lensfx.internal.text;

/** A wrong setting, whose message names settings. */
public final class UsageException extends IllegalArgumentException implements HasMessage {
    private static final long serialVersionUID = 1L;

    private final Message wording;

    private UsageException(Message wording) {
        super(wording.library());
        this.wording = wording;
    }

    /** The parts as for {@link Message#of}. */
    public static UsageException of(Object... parts) {
        return new UsageException(Message.of(parts));
    }

    @Override
    public Message message() {
        return wording;
    }
}
