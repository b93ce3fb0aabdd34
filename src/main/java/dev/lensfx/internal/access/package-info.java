/** The ways from the insides to what API types keep to themselves. */
@NullMarked
package dev.lensfx.internal.access;

import org.jspecify.annotations.NullMarked;
