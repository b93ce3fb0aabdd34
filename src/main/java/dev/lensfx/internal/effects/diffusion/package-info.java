/** The passes of diffusion. */
@NullMarked
package dev.lensfx.internal.effects.diffusion;

import org.jspecify.annotations.NullMarked;
