package dev.lensfx.depth;

/** What a 0 in a depth map means. NaN always means "no reading". Holes are filled from their surroundings. */
public enum Holes {
    /** Judge from where the zeros lie. */
    AUTO,
    /** No reading, as in the maps of sensors and stereo matching. */
    ZERO,
    /** A value. In a map of distances that is the sky, as some renderers store it. */
    NONE
}
