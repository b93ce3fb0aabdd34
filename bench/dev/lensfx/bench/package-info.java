/** Times the effects beside their peers in OpenCV. Run it with bin/bench. */
@NullMarked
package dev.lensfx.bench;

import org.jspecify.annotations.NullMarked;
