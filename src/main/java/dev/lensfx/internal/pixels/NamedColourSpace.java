package dev.lensfx.internal.pixels;

import org.jspecify.annotations.Nullable;

/**
 * A colour space that a file names without a profile.
 *
 * @param toSrgb the matrix from its linear RGB to sRGB's, by rows; null if it has sRGB's primaries
 * @param format the name of the format whose files can say the same; empty if none that is written can
 * @param tags how they say it: a PNG's colour chunks, or attributes of an EXR's header
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record NamedColourSpace(double @Nullable [] toSrgb, String format, byte[] tags) {}
