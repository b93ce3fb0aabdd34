package dev.lensfx.internal.pairing;

import dev.lensfx.internal.text.Message;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A picture, its depth map or mask, and the name of its output.
 *
 * @param output below the output folder, with {@code /} between the parts
 * @param problem why it cannot be rendered, if it cannot
 */
public record Pair(
        Entry picture,
        @Nullable Entry map,
        String output,
        @Nullable Message problem) implements Serializable {
    /** The parts of the reason as for {@link Message#of}. */
    public Pair failing(Object... reason) {
        return problem == null ? new Pair(picture, map, output, Message.of(reason)) : this;
    }
}
