package dev.lensfx.batch;

import dev.lensfx.internal.Internal;
import java.io.Serializable;
import java.util.List;

/**
 * What one picture needs to know of the whole batch.
 *
 * @param settings all that decides the outputs, apart from the files
 * @param sequence whether a picture's look depends on its place and on the first picture
 */
@Internal
public record Frames(String settings, boolean sequence, int count, Pair first) implements Serializable {
    /** There must be at least one pair. */
    public static Frames of(String settings, boolean sequence, List<Pair> pairs) {
        Pair first = pairs.stream()
                .filter(pair -> pair.problem() == null)
                .findFirst()
                .orElse(pairs.get(0));
        return new Frames(settings, sequence, pairs.size(), first);
    }

    /** The settings of one picture. */
    public String settingsAt(int index) {
        return sequence ? settings + "\0" + index + "/" + count + "\0" + State.line("", first, "") : settings;
    }
}
