package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.text.Message;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one picture needs to know of the whole batch.
 *
 * @param settings all that decides the outputs, apart from the files; then other spellings of it that a state may hold
 * @param first the frame that the others of a sequence follow
 */
public record Frames(List<String> settings, Link link, int count, Pair first) implements Serializable {
    /** What a picture's look depends on, beside its own files. */
    public enum Link {
        NONE,
        FIRST_FRAME,
        FIRST_FRAME_AND_PLACE
    }

    /** There must be at least one pair. */
    public static Frames of(List<String> settings, Link link, List<Pair> pairs) {
        Pair first = pairs.stream()
                .filter(pair -> pair.problem() == null)
                .findFirst()
                .orElse(pairs.get(0));
        return new Frames(settings, link, pairs.size(), first);
    }

    /** Whether a frame's picture and depth can be read, so that others can follow it. */
    public static boolean canLead(Supplier<Take> frame) {
        try {
            Take take = frame.get();
            // Without a map, its depth is estimated from the picture.
            if (take.hasDepth()) {
                take.depth();
            } else {
                take.picture();
            }
            return true;
        } catch (LensFxException | IllegalArgumentException | OutOfMemoryError reportedWhenRendered) {
            return false;
        }
    }

    public Frames following(Pair model) {
        return new Frames(settings, link, count, model);
    }

    /** The result of a picture that is not to be rendered. {@code state} is null if all are to be rendered anew. */
    public Optional<Result> settled(
            @Nullable State state, int index, Pair pair, String output, Supplier<String> outputStamp) {
        Message problem = pair.problem();
        if (problem != null) {
            return Optional.of(Result.failed(pair, output, problem, null));
        }
        return state != null && !state.isEmpty() && isFinished(state, index, pair, outputStamp.get())
                ? Optional.of(Result.skipped(pair, output))
                : Optional.empty();
    }

    /** A line that names the place is stricter than a held sequence needs, and counts too. */
    boolean isFinished(State state, int index, Pair pair, String outputStamp) {
        return settings.stream()
                .anyMatch(spelling -> state.has(line(spelling, link, index, pair, outputStamp))
                        || (link == Link.FIRST_FRAME
                                && state.has(line(spelling, Link.FIRST_FRAME_AND_PLACE, index, pair, outputStamp))));
    }

    /** What the state gains by a finished picture. {@code beside} says that the output lies in the picture's folder. */
    public String stateLines(int index, Pair pair, String outputStamp, boolean beside) {
        return (beside ? State.mark(pair.output(), outputStamp) + "\n" : "")
                + line(settings.get(0), link, index, pair, outputStamp)
                + "\n";
    }

    private String line(String spelling, Link linked, int index, Pair pair, String outputStamp) {
        String place = linked == Link.FIRST_FRAME_AND_PLACE ? "\0" + index + "/" + count : "";
        String model = linked == Link.NONE ? "" : "\0" + State.line("", first, "");
        return State.line(spelling + place + model, pair, outputStamp);
    }
}
