/** Pictures for people to look at and to paint on: previews, scales, sheets and brushes. */
@NullMarked
package dev.lensfx.internal.preview;

import org.jspecify.annotations.NullMarked;
