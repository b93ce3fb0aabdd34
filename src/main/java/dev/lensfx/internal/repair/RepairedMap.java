package dev.lensfx.internal.repair;

import dev.lensfx.internal.pixels.ScalarField;
import dev.lensfx.internal.pixels.SoftEdges;
import org.jspecify.annotations.Nullable;

/**
 * A disparity map in its picture's size, with hard edges where the picture has them.
 *
 * @param repairedError what was wrong with the edges; null if they were left alone
 * @param edges the layers and the coverage of edges that were wide; otherwise null
 */
public record RepairedMap(
        ScalarField field,
        @Nullable EdgeError repairedError,
        @Nullable SoftEdges edges) {
    /** A picture with more pixels is repaired in a smaller copy. */
    static final long MOST_PIXELS = 6_000_000;
}
