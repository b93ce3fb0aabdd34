/** Runs the command line's batches on Spark. */
@NullMarked
package dev.lensfx.spark;

import org.jspecify.annotations.NullMarked;
