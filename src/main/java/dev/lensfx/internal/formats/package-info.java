/** A reader for each file format, and the writers. */
@NullMarked
package dev.lensfx.internal.formats;

import org.jspecify.annotations.NullMarked;
