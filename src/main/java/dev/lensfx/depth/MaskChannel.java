package dev.lensfx.depth;

/** The part of a picture that serves as a mask. */
public enum MaskChannel {
    /** Alpha for a cut-out, {@link #ANY} for class numbers, otherwise {@link #LUMA}. */
    AUTO,
    /** The brightness. */
    LUMA,
    /** The red channel. */
    RED,
    /** The green channel. */
    GREEN,
    /** The blue channel. */
    BLUE,
    /** The alpha channel: opaque counts as white. */
    ALPHA,
    /** Anything but black counts as white, for a segmentation in colours or class numbers. */
    ANY
}
