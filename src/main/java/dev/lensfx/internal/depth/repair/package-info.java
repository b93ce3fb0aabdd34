/** Mends a map: holes, steps, and edges that miss the picture's. */
@NullMarked
package dev.lensfx.internal.depth.repair;

import org.jspecify.annotations.NullMarked;
