/** The passes of the effects that need one file each. */
@NullMarked
package dev.lensfx.internal.effects;

import org.jspecify.annotations.NullMarked;
