/** Files to pictures and depth maps, and back. */
@NullMarked
package dev.lensfx.io;

import org.jspecify.annotations.NullMarked;
