/** Pictures for people to look at: previews, scales and sheets. */
@NullMarked
package dev.lensfx.internal.views;

import org.jspecify.annotations.NullMarked;
