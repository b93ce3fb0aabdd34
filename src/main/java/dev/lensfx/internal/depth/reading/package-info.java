/** What a map's values mean. */
@NullMarked
package dev.lensfx.internal.depth.reading;

import org.jspecify.annotations.NullMarked;
