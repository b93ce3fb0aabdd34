package dev.lensfx.internal.formats;

import org.jspecify.annotations.Nullable;

/**
 * How a picture is written; {@code WriteOptions} wraps it.
 *
 * @param strips whether metadata is left out
 * @param early has begun to encode the picture, with the same quality
 */
public record WriteSettings(
        int quality, boolean strips, @Nullable EarlyJpegEncoding early) {
    public WriteSettings with(EarlyJpegEncoding begun) {
        return new WriteSettings(quality, strips, begun);
    }
}
