package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.access.Accessor;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.pixels.CocMap;

/**
 * Something to do to a picture, with its settings. An effect is immutable and belongs to no device; a method that
 * changes a setting returns a new effect, and throws {@link IllegalArgumentException} for a value out of range.
 */
public abstract class Effect {
    static {
        Accessor.register(Effect.class, Passes.class, Effect::passes);
    }

    Effect() {}

    static CocMap cocOf(BlurMap blur) {
        return Accessor.unwrap(blur, CocMap.class);
    }

    abstract Passes passes();

    /** Such as {@code sigma=2, size=9}. */
    abstract String settings();

    /** The effect's name and its settings. */
    @Override
    public String toString() {
        return getClass().getSimpleName() + "[" + settings() + "]";
    }
}
