package dev.lensfx.internal.text;

/** A wrong setting, whose message names settings. */
public final class Misuse extends IllegalArgumentException implements Worded {
    private static final long serialVersionUID = 1L;

    private final Message wording;

    private Misuse(Message wording) {
        super(wording.library());
        this.wording = wording;
    }

    /** The parts as for {@link Message#of}. */
    public static Misuse of(Object... parts) {
        return new Misuse(Message.of(parts));
    }

    @Override
    public Message wording() {
        return wording;
    }
}
