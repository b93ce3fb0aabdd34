/** Internal: settings, text and the operating system, for every other package. */
@NullMarked
package dev.lensfx.internal;

import org.jspecify.annotations.NullMarked;
