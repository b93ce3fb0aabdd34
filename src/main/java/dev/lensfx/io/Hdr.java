package dev.lensfx.io;

/** Whether a photo's gain map, which says how bright its lights really were, is used. */
public enum Hdr {
    /** A job or a batch filters in that light, and a JPEG gets a gain map again. */
    AUTO,
    /** The photo is its ordinary picture alone. */
    OFF
}
