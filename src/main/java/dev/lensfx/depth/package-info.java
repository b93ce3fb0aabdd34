/** From a depth map, a focus and a lens, or from a mask, to a blur radius for each pixel. */
@NullMarked
package dev.lensfx.depth;

import org.jspecify.annotations.NullMarked;
