/** Loads OpenCV and owns its native matrices. */
@NullMarked
package dev.lensfx.internal.opencv;

import org.jspecify.annotations.NullMarked;
