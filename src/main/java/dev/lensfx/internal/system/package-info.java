/** The operating system: atomic files, threads, the C library, the cache. */
@NullMarked
package dev.lensfx.internal.system;

import org.jspecify.annotations.NullMarked;
