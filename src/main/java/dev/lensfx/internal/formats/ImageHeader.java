package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.Exif;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.pixels.ToneCurve;
import dev.lensfx.internal.system.ByteSlice;
import org.jspecify.annotations.Nullable;

/**
 * What a file says of its picture, known before any pixel is decoded.
 *
 * @param curve for a file without a profile
 */
public record ImageHeader(
        long width,
        long height,
        Orientation orientation,
        @Nullable ByteSlice profile,
        @Nullable ByteSlice exif,
        ToneCurve curve) {
    static ImageHeader sized(long width, long height) {
        return of(width, height, null, null);
    }

    static ImageHeader of(long width, long height, @Nullable ByteSlice profile, @Nullable ByteSlice exif) {
        return new ImageHeader(width, height, Exif.orientation(exif), profile, exif, ToneCurve.SRGB);
    }
}
