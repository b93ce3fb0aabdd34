package dev.lensfx.effect;

import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.system.Internal;

/**
 * Something to do to a picture, with its settings. An effect is immutable and belongs to no device; a method that
 * changes a setting returns a new effect, and throws {@link IllegalArgumentException} for a value out of range.
 */
public abstract class Effect {
    Effect() {}

    abstract Passes passes();

    /**
     * Not part of the API.
     *
     * @hidden
     */
    @Internal
    public final Passes toPasses() {
        return passes();
    }

    /** Such as {@code sigma=2, size=9}. */
    abstract String settings();

    /** The effect's name and its settings. */
    @Override
    public String toString() {
        return getClass().getSimpleName() + "[" + settings() + "]";
    }
}
