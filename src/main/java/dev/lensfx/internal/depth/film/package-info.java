/** Keeps depth and focus steady from one frame to the next. */
@NullMarked
package dev.lensfx.internal.depth.film;

import org.jspecify.annotations.NullMarked;
