package dev.lensfx.internal.system;

/** Wrong usage, such as a value out of range. The command line exits with status 2. */
public final class UsageException extends IllegalArgumentException implements Message.Source {
    private static final long serialVersionUID = 1L;

    private final Message message;

    private UsageException(Message message) {
        super(message.library());
        this.message = message;
    }

    /** The parts are as for {@link Message#of}. */
    public static UsageException of(Object... parts) {
        return new UsageException(Message.of(parts));
    }

    @Override
    public Message message() {
        return message;
    }
}
