package dev.lensfx.internal.batch;

import java.io.Serializable;
import java.util.List;

/**
 * What a state says of the file that lies where an output is to go.
 *
 * @param finished whether the stamps show it to be this very output
 * @param written all that lensfx has written under its name; version 1 did not record that
 * @param changed whether it is younger than a state of version 1, and so not that state's work
 */
public record OutputHistory(boolean finished, List<OutputRecord> written, boolean changed) implements Serializable {
    /** There is no file, the state does not know it, or all are to be rendered. */
    public static final OutputHistory NONE = new OutputHistory(false, List.of(), false);

    /** Whether there is nothing to do, and nothing for the state to learn. */
    boolean isSettled() {
        return finished && !written.isEmpty();
    }

    /** Whether the file must be read before it is replaced. */
    public boolean needsReview() {
        return finished || changed || !written.isEmpty();
    }
}
