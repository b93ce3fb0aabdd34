package dev.lensfx.internal.formats;

import dev.lensfx.internal.files.Bytes;
import dev.lensfx.internal.metadata.Exif;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.pixels.ToneCurve;
import org.jspecify.annotations.Nullable;

/**
 * What a file says of its picture, known before any pixel is decoded.
 *
 * @param curve for a file without a profile
 */
public record Header(
        long width,
        long height,
        Orientation orientation,
        @Nullable Bytes profile,
        @Nullable Bytes exif,
        ToneCurve curve) {
    static Header sized(long width, long height) {
        return of(width, height, null, null);
    }

    static Header of(long width, long height, @Nullable Bytes profile, @Nullable Bytes exif) {
        return new Header(width, height, Exif.orientation(exif), profile, exif, ToneCurve.SRGB);
    }
}
