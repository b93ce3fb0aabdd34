package dev.lensfx.internal.render;

import dev.lensfx.internal.depth.FocusTracker;
import org.jspecify.annotations.Nullable;

/**
 * A picture's place in a batch or a video.
 *
 * @param tracker follows the focus of a video; null in a batch
 * @param pixelAspect a stored pixel's displayed width over its height, which is not 1 in anamorphic video
 */
public record Frame(int index, int count, @Nullable FocusTracker tracker, double pixelAspect) {

    public static final Frame ALONE = inBatch(0, 1);

    public static Frame inBatch(int index, int count) {
        return new Frame(index, count, null, 1);
    }
}
