/** Converts a stored depth map to disparity in the picture's size, and that to the circle of confusion. */
@NullMarked
package dev.lensfx.internal.depth;

import org.jspecify.annotations.NullMarked;
