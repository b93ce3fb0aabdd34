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
 * @param oldDefaults whether it was made under defaults that the job would now get otherwise
 */
public record OutputHistory(
        boolean exists, boolean finished, List<OutputRecord> written, boolean changed, boolean oldDefaults)
        implements Serializable {
    /** The file is missing, or {@code --force} was given. */
    static final OutputHistory NONE = new OutputHistory(false, false, List.of(), false, false);

    /** {@code stamp} is the output's, and empty if that file is missing. */
    public static OutputHistory of(
            BatchState state, BatchFingerprint fingerprint, int index, InputSet inputSet, String stamp) {
        if (stamp.isEmpty()) {
            return NONE;
        }
        String name = inputSet.output();
        boolean finishedEarlier = OldStates.isFinished(state, fingerprint, index, inputSet, stamp);
        boolean finished = finishedEarlier || state.has(fingerprint.stateLine(index, inputSet, stamp));
        if (!finished && OldStates.marksAsOutput(state, name, stamp)) {
            return NONE;
        }
        boolean old = finishedEarlier || state.hasOld(BatchState.hash(name));
        return new OutputHistory(
                true, finished, state.written(name), state.wasEdited(stamp), old && fingerprint.newDefaults());
    }

    /** Whether the file is someone else's, since the state does not know its name. */
    boolean isForeign() {
        return exists && !finished && !changed && written.isEmpty();
    }

    /** Whether the picture is finished, and the state already has its output's checksum. */
    boolean isUpToDate() {
        return finished && !written.isEmpty();
    }
}
