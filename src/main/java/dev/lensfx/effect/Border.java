package dev.lensfx.effect;

/** What a blur takes to lie outside the picture. */
public enum Border {
    /** The nearest edge pixel, again and again. A light on the border glows far too much. The default. */
    CLAMP,
    /** The picture's reflection, which keeps its light as it is. */
    MIRROR
}
