package dev.lensfx.internal.batch;

/** Where the maps come from. */
public enum MapMode {
    /** The effect uses no map. */
    NONE,
    /** One map serves all pictures. */
    SHARED,
    /** Each picture has its own, in a folder or a pattern that the user named. */
    EACH,
    /** A picture's depth map may lie beside it. Otherwise its depth is embedded or estimated. */
    BESIDE_OR_INSIDE
}
