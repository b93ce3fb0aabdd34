/** A file's bytes, and what can be wrong with them. */
@NullMarked
package dev.lensfx.internal.files;

import org.jspecify.annotations.NullMarked;
