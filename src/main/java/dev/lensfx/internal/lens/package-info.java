/** The passes of the lens method. */
@NullMarked
package dev.lensfx.internal.lens;

import org.jspecify.annotations.NullMarked;
