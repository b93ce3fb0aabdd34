/** Takes a stored map through its stages to disparity in the picture's size. */
@NullMarked
package dev.lensfx.internal.depth;

import org.jspecify.annotations.NullMarked;
