package dev.lensfx.effect;

/** The character of a kind of lens. Each opens lamps into bokeh, and gives the blur the photo's own grain. */
public enum Look {
    /** A clean modern prime: nine rounded blades, and a hint of cat's eyes. */
    MODERN,
    /** A vintage portrait lens, whose background swirls. */
    SWIRL,
    /** A triplet's soap bubbles, with bright rims. */
    BUBBLES,
    /** A mirror lens's rings. */
    MIRROR,
    /** The tall ovals of cinema. */
    ANAMORPHIC
}
