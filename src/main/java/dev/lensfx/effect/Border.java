package dev.lensfx.effect;

/** What a blur takes to lie outside the picture. */
public enum Border {
    /** Repeats the nearest edge pixel, so a light on the border glows far too much. The default. */
    CLAMP,
    /** Reflects the picture, which conserves its total light. */
    MIRROR
}
