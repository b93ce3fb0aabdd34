/** Where depth comes from: a file of its own, or inside a photo. */
@NullMarked
package dev.lensfx.internal.depth.source;

import org.jspecify.annotations.NullMarked;
