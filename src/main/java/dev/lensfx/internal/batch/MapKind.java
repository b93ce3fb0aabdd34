package dev.lensfx.internal.batch;

/** What the maps are wanted for, or what a file's name says that it holds. */
public enum MapKind {
    ANY,
    DEPTH,
    MASK,
    FOCUS_MASK
}
