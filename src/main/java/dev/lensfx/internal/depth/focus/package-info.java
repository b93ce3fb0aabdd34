/** Finds the subject. */
@NullMarked
package dev.lensfx.internal.depth.focus;

import org.jspecify.annotations.NullMarked;
