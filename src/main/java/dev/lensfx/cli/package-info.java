/** Internal: the command line. */
@NullMarked
package dev.lensfx.cli;

import org.jspecify.annotations.NullMarked;
