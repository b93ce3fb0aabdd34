package dev.lensfx.batch;

import dev.lensfx.effect.Effect;

/** Chooses the effect for each picture of a {@link Batch}. Several threads call it at once. */
@FunctionalInterface
public interface Recipe {
    /** An exception fails this picture only. */
    Effect effectFor(Shot shot);
}
