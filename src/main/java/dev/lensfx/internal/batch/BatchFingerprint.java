package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.pairing.FileEntry;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.text.Message;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * What one picture needs to know of the whole batch.
 *
 * @param settings all that decides the outputs, apart from the files; then other spellings of it that a state may hold
 * @param lasting the same, with further files such as the aperture known by their content
 * @param first the frame that the others of a sequence follow
 */
public record BatchFingerprint(List<String> settings, String portable, Dependency dependency, int count, InputSet first)
        implements Serializable {
    /** What a picture's look depends on, beside its own files. */
    public enum Dependency {
        NONE,
        FIRST_FRAME,
        FIRST_FRAME_AND_PLACE
    }

    /** For settings that name no further file. */
    public static BatchFingerprint of(List<String> settings, Dependency link, List<InputSet> pairs) {
        return of(settings, settings.get(0), link, pairs);
    }

    /** There must be at least one pair. */
    public static BatchFingerprint of(List<String> settings, String lasting, Dependency link, List<InputSet> pairs) {
        InputSet first = pairs.stream()
                .filter(inputSet -> inputSet.problem() == null)
                .findFirst()
                .orElse(pairs.get(0));
        return new BatchFingerprint(settings, lasting, link, pairs.size(), first);
    }

    /** Whether a frame's picture and depth can be read, so that others can follow it. */
    public static boolean isReadable(Supplier<RenderContext> frame) {
        try {
            RenderContext context = frame.get();
            // Without a map, its depth is estimated from the picture.
            if (context.hasDepth()) {
                context.depth();
            } else {
                context.picture();
            }
            return true;
        } catch (LensFxException | IllegalArgumentException | OutOfMemoryError reportedWhenRendered) {
            return false;
        }
    }

    public BatchFingerprint following(InputSet model) {
        return new BatchFingerprint(settings, portable, dependency, count, model);
    }

    /** What the state says of the output with this stamp, which is empty if there is no such file. */
    public OutputHistory historyOf(BatchState state, int index, InputSet inputSet, String outputStamp) {
        return outputStamp.isEmpty()
                ? OutputHistory.NONE
                : state.historyOf(inputSet.output(), outputStamp, isFinished(state, index, inputSet, outputStamp));
    }

    /** The result of a picture for which no file needs to be read. */
    public static Optional<BatchResult> settled(InputSet inputSet, String output, OutputHistory history) {
        Message problem = inputSet.problem();
        if (problem != null) {
            return Optional.of(BatchResult.failed(inputSet, output, problem, null));
        }
        return history.isSettled() ? Optional.of(BatchResult.skipped(inputSet, output)) : Optional.empty();
    }

    /** A line that names the place is stricter than a held sequence needs, and counts too. */
    boolean isFinished(BatchState state, int index, InputSet inputSet, String outputStamp) {
        return settings.stream()
                .anyMatch(spelling -> state.has(line(spelling, dependency, index, inputSet, outputStamp))
                        || (dependency == Dependency.FIRST_FRAME
                                && state.has(line(
                                        spelling, Dependency.FIRST_FRAME_AND_PLACE, index, inputSet, outputStamp))));
    }

    String stateLine(int index, InputSet inputSet, String outputStamp) {
        return line(settings.get(0), dependency, index, inputSet, outputStamp);
    }

    /** A hash of all that goes into an output, which is the same in a copy of the batch. */
    String recipe(int index, InputSet inputSet, Function<FileEntry, String> checksums) {
        BatchFingerprint byContent = dependency == Dependency.NONE ? this : following(first.stamped(checksums));
        return byContent.line(portable, dependency, index, inputSet.stamped(checksums), "");
    }

    private String line(String spelling, Dependency linked, int index, InputSet inputSet, String outputStamp) {
        String place = linked == Dependency.FIRST_FRAME_AND_PLACE ? "\0" + index + "/" + count : "";
        String model = linked == Dependency.NONE ? "" : "\0" + BatchState.line("", first, "");
        return BatchState.line(spelling + place + model, inputSet, outputStamp);
    }
}
