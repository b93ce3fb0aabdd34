package dev.lensfx.batch;

import dev.lensfx.internal.Internal;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A picture, its depth map or mask, and the name of its output.
 *
 * @param output below the output folder, with {@code /} between the parts
 * @param problem why it cannot be rendered, if it cannot
 */
@Internal
public record Pair(
        Entry picture,
        @Nullable Entry map,
        String output,
        @Nullable String problem) implements Serializable {
    Pair failing(String reason) {
        return problem == null ? new Pair(picture, map, output, reason) : this;
    }
}
