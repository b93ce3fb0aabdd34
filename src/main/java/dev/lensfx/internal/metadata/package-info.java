/** EXIF, XMP and orientation. */
@NullMarked
package dev.lensfx.internal.metadata;

import org.jspecify.annotations.NullMarked;
