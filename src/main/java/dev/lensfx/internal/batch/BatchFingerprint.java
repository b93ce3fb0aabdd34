package dev.lensfx.internal.batch;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;

/**
 * All that decides a batch's outputs, apart from each picture's own files. The state holds a hash of the two together
 * for each finished output. If that hash is missing when a batch resumes, the picture is rendered again.
 *
 * @param settings the job's settings as text. The first is written to the state; the others are spellings of the same
 *     settings that an earlier release may have written
 * @param portable the settings as text too, but a side file such as the aperture's picture counts by its content and
 *     not by its path and time, so that it holds in a copy of the batch
 * @param newDefaults whether the settings leave something to a default that an earlier release had otherwise
 * @param count of the pictures in the batch
 * @param first the frame whose depth range and focus the other frames of a sequence follow
 * @param perFrame what keys make of the settings for each picture, as text; empty without keys
 */
public record BatchFingerprint(
        List<String> settings,
        String portable,
        boolean newDefaults,
        Dependency dependency,
        int count,
        InputSet first,
        List<String> perFrame)
        implements Serializable {
    /** What a picture's output depends on, beside its own files and the settings. */
    public enum Dependency {
        NONE,
        /** With {@code --sequence}, every frame keeps the focus of the first. */
        FIRST_FRAME,
        /** In a focus pull, the focus also depends on the frame's index and on the number of frames. */
        FIRST_FRAME_AND_INDEX
    }

    /** There must be at least one picture. */
    public static BatchFingerprint of(
            List<String> settings,
            String portable,
            boolean newDefaults,
            Dependency dependency,
            List<InputSet> inputSets,
            List<String> perFrame) {
        InputSet first = inputSets.stream()
                .filter(files -> files.problem() == null)
                .findFirst()
                .orElse(inputSets.get(0));
        return new BatchFingerprint(settings, portable, newDefaults, dependency, inputSets.size(), first, perFrame);
    }

    /** Extends a hash of the files of earlier frames by one more frame's. */
    public static String chained(String earlier, InputSet frame) {
        return BatchState.line(earlier, frame, "");
    }

    public BatchFingerprint withFirstFrame(InputSet frame) {
        return new BatchFingerprint(settings, portable, newDefaults, dependency, count, frame, perFrame);
    }

    String stateLine(int index, InputSet inputSet, String outputStamp) {
        return line(settings.get(0), dependency, index, inputSet, outputStamp);
    }

    /** A hash of the settings and of the inputs' content. It has no times in it, so it holds in a copy of the batch. */
    public String recipe(int index, InputSet inputSet, Function<FileEntry, String> checksums) {
        BatchFingerprint byContent = dependency == Dependency.NONE ? this : withFirstFrame(first.stamped(checksums));
        return byContent.line(portable, dependency, index, inputSet.stamped(checksums), "");
    }

    String line(String spelling, Dependency dependsOn, int index, InputSet inputSet, String outputStamp) {
        String position = dependsOn == Dependency.FIRST_FRAME_AND_INDEX ? "\0" + index + "/" + count : "";
        String firstFrame = dependsOn == Dependency.NONE ? "" : "\0" + BatchState.line("", first, "");
        String keys = perFrame.isEmpty() ? "" : perFrame.get(index);
        return BatchState.line(spelling + position + firstFrame + keys, inputSet, outputStamp);
    }
}
