/** The passes of the lens method. */
@NullMarked
package dev.lensfx.internal.effects.lens;

import org.jspecify.annotations.NullMarked;
