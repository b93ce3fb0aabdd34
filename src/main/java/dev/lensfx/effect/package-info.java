/** The effects, and {@link dev.lensfx.effect.LensFx}, which runs them on a device. */
@NullMarked
package dev.lensfx.effect;

import org.jspecify.annotations.NullMarked;
