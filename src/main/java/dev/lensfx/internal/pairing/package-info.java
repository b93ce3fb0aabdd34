/** Lists files, and finds each picture's map and output by their names. */
@NullMarked
package dev.lensfx.internal.pairing;

import org.jspecify.annotations.NullMarked;
