package dev.lensfx.internal.depth.focus;

import dev.lensfx.internal.pixels.Place;

/** Where a focus was chosen, in words and as a point. */
public record Aim(String words, Place place) {
    /** For one that was chosen at no point. */
    public Aim(String words) {
        this(words, new Place(0.5, 0.5));
    }

    public static Aim at(int x, int y, int width, int height) {
        return new Aim("at " + x + "," + y, new Place((double) x / width, (double) y / height));
    }
}
