/** The passes of dilation. */
@NullMarked
package dev.lensfx.internal.effects.dilation;

import org.jspecify.annotations.NullMarked;
