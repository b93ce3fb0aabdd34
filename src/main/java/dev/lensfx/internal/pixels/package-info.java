/** What lies behind a picture: its storage, metadata and colour, and its steps in OpenCV. */
@NullMarked
package dev.lensfx.internal.pixels;

import org.jspecify.annotations.NullMarked;
