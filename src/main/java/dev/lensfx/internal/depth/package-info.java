/** From a stored depth map to disparity, the focus, and the circle of confusion. */
@NullMarked
package dev.lensfx.internal.depth;

import org.jspecify.annotations.NullMarked;
