package dev.lensfx.internal.pixels;

import org.jspecify.annotations.Nullable;

/** A rectangle of a picture around its centre, in fractions of the picture's width and height. */
public record NormalizedRect(NormalizedPoint centre, double width, double height) {
    /** Null unless the centre lies in the picture. A size that is missing or makes no sense counts as 0. */
    public static @Nullable NormalizedRect of(double x, double y, double width, double height) {
        return x >= 0 && x <= 1 && y >= 0 && y <= 1
                ? new NormalizedRect(new NormalizedPoint(x, y), side(width), side(height))
                : null;
    }

    private static double side(double fraction) {
        return fraction > 0 ? Math.min(1, fraction) : 0;
    }
}
