package dev.lensfx.internal.batch;

import java.io.Serializable;
import java.util.List;

/**
 * What the state knows of the existing file at an output's path.
 *
 * @param finished whether the sizes and times of the inputs and of this file are those of a finished render
 * @param written every file that lensfx has written under this name; version 1 of the state did not record them
 * @param changed whether the file is younger than a state of version 1, which means that someone has edited it
 */
public record OutputHistory(boolean finished, List<OutputRecord> written, boolean changed) implements Serializable {
    /** The file is missing or unknown to the state, or {@code --force} was given. */
    public static final OutputHistory NONE = new OutputHistory(false, List.of(), false);

    /** Whether the picture is finished, and the state already has its output's checksum. */
    boolean isUpToDate() {
        return finished && !written.isEmpty();
    }

    /** Whether the file must be read before it is replaced, as someone may have edited it. */
    public boolean needsContentCheck() {
        return finished || changed || !written.isEmpty();
    }
}
