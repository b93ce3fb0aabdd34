/** The passes of every effect but the lens. */
@NullMarked
package dev.lensfx.internal.effects;

import org.jspecify.annotations.NullMarked;
