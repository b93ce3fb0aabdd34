/** The passes of the hexagonal blur. */
@NullMarked
package dev.lensfx.internal.effects.hexagon;

import org.jspecify.annotations.NullMarked;
