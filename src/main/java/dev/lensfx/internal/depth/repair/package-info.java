/** Repairs a disparity map: fills holes, removes banding, and aligns its edges with the picture's. */
@NullMarked
package dev.lensfx.internal.depth.repair;

import org.jspecify.annotations.NullMarked;
