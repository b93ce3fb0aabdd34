/** A steady depth range and focus over the frames of a video. */
@NullMarked
package dev.lensfx.internal.depth.video;

import org.jspecify.annotations.NullMarked;
