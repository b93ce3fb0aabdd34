package dev.lensfx.internal.depth.focus;

import dev.lensfx.internal.pixels.NormalizedPoint;

/** Where a focus was chosen, in words and as a point. */
public record FocusPoint(String words, NormalizedPoint place) {
    /** For one that was chosen at no point. */
    public FocusPoint(String words) {
        this(words, new NormalizedPoint(0.5, 0.5));
    }

    public static FocusPoint at(int x, int y, int width, int height) {
        return new FocusPoint("at " + x + "," + y, new NormalizedPoint((double) x / width, (double) y / height));
    }
}
