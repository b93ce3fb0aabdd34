package dev.lensfx.internal.batch;

import java.io.Serializable;
import java.util.List;

/**
 * What the state knows of the existing file at an output's path.
 *
 * @param exists false if there is none, or if it may be replaced unread
 * @param finished whether the sizes and times of the inputs and of this file are those of a finished render
 * @param written every file that lensfx has written under this name; version 1 of the state did not record them
 * @param changed whether the file is younger than a state of version 1, which means that someone has edited it
 */
public record OutputHistory(boolean exists, boolean finished, List<OutputRecord> written, boolean changed)
        implements Serializable {
    /** The file is missing, or {@code --force} was given. */
    public static final OutputHistory NONE = new OutputHistory(false, false, List.of(), false);

    /** Whether the file is someone else's, since the state does not know its name. */
    boolean isForeign() {
        return exists && !finished && !changed && written.isEmpty();
    }

    /** Whether the picture is finished, and the state already has its output's checksum. */
    boolean isUpToDate() {
        return finished && !written.isEmpty();
    }
}
