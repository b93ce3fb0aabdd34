package dev.lensfx.internal.depth;

import dev.lensfx.internal.pixels.NormalizedPoint;

/** Where a focus was chosen: as text for the status line, and as a point in the picture. */
public record FocusPoint(String words, NormalizedPoint place, boolean isAtPoint) {
    /** For a focus that was not chosen at a point. The picture's centre stands in. */
    public FocusPoint(String words) {
        this(words, new NormalizedPoint(0.5, 0.5), false);
    }

    public static FocusPoint at(int x, int y, int width, int height) {
        return new FocusPoint("at " + x + "," + y, new NormalizedPoint((double) x / width, (double) y / height), true);
    }
}
