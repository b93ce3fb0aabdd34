/** Lists and opens a job's files, and finds each picture's maps and output by their names. */
@NullMarked
package dev.lensfx.internal.pairing;

import org.jspecify.annotations.NullMarked;
