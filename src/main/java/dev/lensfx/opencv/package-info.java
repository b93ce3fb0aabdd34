/** Internal: loads OpenCV and owns its native matrices. */
@NullMarked
package dev.lensfx.opencv;

import org.jspecify.annotations.NullMarked;
