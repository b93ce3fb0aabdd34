/** The exception that every package throws. Start at {@link dev.lensfx.effect.LensFx}. */
@NullMarked
package dev.lensfx;

import org.jspecify.annotations.NullMarked;
