/** How one package of the API reaches the internal value that a type of another one wraps. */
@NullMarked
package dev.lensfx.internal.access;

import org.jspecify.annotations.NullMarked;
