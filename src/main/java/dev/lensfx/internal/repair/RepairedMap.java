package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.SoftEdges;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A disparity map in its picture's size, with hard edges where the picture has them.
 *
 * @param repairedError what was wrong with the edges; null if they were left alone
 * @param edges the layers and the coverage of edges that were wide; otherwise null
 */
public record RepairedMap(
        Image field,
        @Nullable EdgeError repairedError,
        @Nullable SoftEdges edges) {
    /** A picture with more pixels is repaired in a smaller copy. */
    static final long MOST_PIXELS = 6_000_000;

    /** Gives the full-size map. If a repair at 1/{@code factor} of that size comes first, it is allocated meanwhile. */
    static Supplier<Image> blankField(Image picture, double factor) {
        return factor > 1
                ? Pixels.blankSoon(picture.width(), picture.height(), 1, SampleType.FLOAT)
                : () -> Pixels.blank(picture.width(), picture.height(), 1, SampleType.FLOAT);
    }
}
