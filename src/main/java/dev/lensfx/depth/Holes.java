package dev.lensfx.depth;

/** Which values of a depth map mean "no reading". NaN always does. Holes are filled from their surroundings. */
public enum Holes {
    /** Any value that lies apart from the others, judged by where it occurs. */
    AUTO,
    /** 0 is always a hole, as in the maps of sensors and stereo matching. */
    ZERO,
    /** Every number is a reading. In a map of distances 0 is the sky, as some renderers store it. */
    NONE
}
