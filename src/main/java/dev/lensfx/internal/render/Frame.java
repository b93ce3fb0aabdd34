package dev.lensfx.internal.render;

import dev.lensfx.internal.setting.Moment;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A picture's place in a batch or a video.
 *
 * @param time what keys refer to; null for a picture that is in no clip
 * @param pixelAspect a stored pixel's displayed width over its height, which is not 1 in anamorphic video
 */
public record Frame(
        int index, int count, Origin origin, @Nullable Moment time, double pixelAspect) implements Serializable {
    public static final Frame ALONE = inBatch(0, 1);

    /** Where the frames come from. */
    public enum Origin {
        FILES,
        VIDEO,
        /** One picture is every frame. */
        STILL
    }

    public static Frame inBatch(int index, int count) {
        return new Frame(index, count, Origin.FILES, null, 1);
    }
}
