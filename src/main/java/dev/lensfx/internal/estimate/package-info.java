/** Downloads and runs the network that estimates depth. */
@NullMarked
package dev.lensfx.internal.estimate;

import org.jspecify.annotations.NullMarked;
