package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.pairing.Entry;
import dev.lensfx.internal.pairing.Pair;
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
public record Frames(List<String> settings, String lasting, Link link, int count, Pair first) implements Serializable {
    /** What a picture's look depends on, beside its own files. */
    public enum Link {
        NONE,
        FIRST_FRAME,
        FIRST_FRAME_AND_PLACE
    }

    /** For settings that name no further file. */
    public static Frames of(List<String> settings, Link link, List<Pair> pairs) {
        return of(settings, settings.get(0), link, pairs);
    }

    /** There must be at least one pair. */
    public static Frames of(List<String> settings, String lasting, Link link, List<Pair> pairs) {
        Pair first = pairs.stream()
                .filter(pair -> pair.problem() == null)
                .findFirst()
                .orElse(pairs.get(0));
        return new Frames(settings, lasting, link, pairs.size(), first);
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
        return new Frames(settings, lasting, link, count, model);
    }

    /** What the state says of the output with this stamp, which is empty if there is no such file. */
    public Past past(State state, int index, Pair pair, String outputStamp) {
        return outputStamp.isEmpty()
                ? Past.NONE
                : state.pastOf(pair.output(), outputStamp, isFinished(state, index, pair, outputStamp));
    }

    /** The result of a picture for which no file needs to be read. */
    public static Optional<Result> settled(Pair pair, String output, Past past) {
        Message problem = pair.problem();
        if (problem != null) {
            return Optional.of(Result.failed(pair, output, problem, null));
        }
        return past.isSettled() ? Optional.of(Result.skipped(pair, output)) : Optional.empty();
    }

    /** A line that names the place is stricter than a held sequence needs, and counts too. */
    boolean isFinished(State state, int index, Pair pair, String outputStamp) {
        return settings.stream()
                .anyMatch(spelling -> state.has(line(spelling, link, index, pair, outputStamp))
                        || (link == Link.FIRST_FRAME
                                && state.has(line(spelling, Link.FIRST_FRAME_AND_PLACE, index, pair, outputStamp))));
    }

    String stateLine(int index, Pair pair, String outputStamp) {
        return line(settings.get(0), link, index, pair, outputStamp);
    }

    /** A hash of all that goes into an output, which is the same in a copy of the batch. */
    String recipe(int index, Pair pair, Function<Entry, String> checksums) {
        Frames byContent = link == Link.NONE ? this : following(first.stamped(checksums));
        return byContent.line(lasting, link, index, pair.stamped(checksums), "");
    }

    private String line(String spelling, Link linked, int index, Pair pair, String outputStamp) {
        String place = linked == Link.FIRST_FRAME_AND_PLACE ? "\0" + index + "/" + count : "";
        String model = linked == Link.NONE ? "" : "\0" + State.line("", first, "");
        return State.line(spelling + place + model, pair, outputStamp);
    }
}
