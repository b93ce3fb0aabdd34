/** The pixel types: pictures and blur maps. */
@NullMarked
package dev.lensfx.image;

import org.jspecify.annotations.NullMarked;
