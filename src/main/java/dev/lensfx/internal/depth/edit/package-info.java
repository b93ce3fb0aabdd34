/** Depth as an editor needs it: smaller, as a histogram, and painted over. */
@NullMarked
package dev.lensfx.internal.depth.edit;

import org.jspecify.annotations.NullMarked;
