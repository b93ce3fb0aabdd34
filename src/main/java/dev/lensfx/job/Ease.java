package dev.lensfx.job;

/** How a value moves from one key to the next. */
public enum Ease {
    /** It starts and stops gently. */
    SMOOTH,
    /** At a constant speed. */
    LINEAR
}
