/** Reads and writes videos through the system's ffmpeg, frame by frame over pipes. */
@NullMarked
package dev.lensfx.internal.video;

import org.jspecify.annotations.NullMarked;
