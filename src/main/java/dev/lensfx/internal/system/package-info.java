/** The operating system and plain text: files, threads, native libraries, and messages. */
@NullMarked
package dev.lensfx.internal.system;

import org.jspecify.annotations.NullMarked;
