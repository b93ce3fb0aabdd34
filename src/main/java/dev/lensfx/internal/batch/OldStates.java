package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * All that lensfx knows of the states of earlier releases. A state's header is migrated when it is read. Its hashes
 * cannot be, so each is looked for in its old form too.
 */
public final class OldStates {
    private static final String LABEL = "lensfx-state ";
    private static final String HEADER = LABEL + "2\n";
    private static final String VERSION_1_HEADER = LABEL + "1\n";

    private final AtomicBoolean told = new AtomicBoolean();

    /**
     * A state file's content in the current version, ending in a newline.
     *
     * <p>Version 1 recorded no checksums, so it cannot tell an edited output from changed settings. But it was written
     * after each of its outputs, so an output that is younger than the state was edited. The migration records that
     * time.
     *
     * @param stamp the state file's size and time of change; empty, like the content, if the file is missing
     */
    public static String migrated(String name, String content, String stamp) {
        int headerEnd = content.indexOf('\n') + 1;
        String header = content.substring(0, headerEnd).replace("\r", "");
        String rest = headerEnd == 0 || content.substring(headerEnd).isBlank()
                ? ""
                : content.substring(headerEnd) + (content.endsWith("\n") ? "" : "\n");
        if (header.startsWith(LABEL) && !header.equals(HEADER) && !header.equals(VERSION_1_HEADER)) {
            throw new LensFxException(
                    name + " is from a newer lensfx; use that, or delete the file to render all again");
        }
        long now = ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
        String edits =
                header.equals(HEADER) || rest.isEmpty() ? "" : "changed " + BatchState.timeOf(stamp) + " " + now + "\n";
        return HEADER + edits + rest + (rest.contains(BatchState.DEFAULTS) ? "" : BatchState.DEFAULTS + "\n");
    }

    /**
     * Whether an earlier release has finished this output. It may have spelt the settings otherwise, and release 0.1.0
     * recorded each frame's index for {@code --sequence} too.
     */
    static boolean isFinished(
            BatchState state, BatchFingerprint fingerprint, int index, InputSet inputSet, String outputStamp) {
        List<BatchFingerprint.Dependency> dependencies =
                fingerprint.dependency() == BatchFingerprint.Dependency.FIRST_FRAME
                        ? List.of(fingerprint.dependency(), BatchFingerprint.Dependency.FIRST_FRAME_AND_INDEX)
                        : List.of(fingerprint.dependency());
        return fingerprint.settings().stream()
                .flatMap(spelling -> dependencies.stream()
                        .map(dependency -> fingerprint.line(spelling, dependency, index, inputSet, outputStamp)))
                .anyMatch(state::hasOld);
    }

    /** Version 1 vouches for an output beside its input by the name and the stamp, whatever the settings were. */
    static boolean marksAsOutput(BatchState state, String name, String stamp) {
        return state.has(BatchState.hash(name, stamp));
    }

    /** Adds a warning to the first picture of a run that is kept although the defaults have changed since. */
    public BatchResult noted(BatchResult result, boolean underOldDefaults) {
        if (underOldDefaults && result.wasUpToDate() && !told.getAndSet(true)) {
            result.remarks()
                    .warn(
                            "this batch was begun under older defaults for the blur's size and the highlights. Its"
                                    + " finished pictures are kept, and may differ from new ones; ",
                            BatchResult.FORCE,
                            " renders all again");
        }
        return result;
    }
}
