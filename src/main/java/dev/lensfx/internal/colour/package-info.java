/** Alpha, ICC profiles and changes of colour space on the host. */
@NullMarked
package dev.lensfx.internal.colour;

import org.jspecify.annotations.NullMarked;
