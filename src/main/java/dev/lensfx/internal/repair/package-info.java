/** Fills the holes of a depth map, and moves its edges onto the outlines in the photo. */
@NullMarked
package dev.lensfx.internal.repair;

import org.jspecify.annotations.NullMarked;
