/** The previews and brushes of the studio. */
@NullMarked
package dev.lensfx.internal.preview;

import org.jspecify.annotations.NullMarked;
