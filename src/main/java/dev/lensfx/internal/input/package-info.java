/** The files of this machine as the input of a render. */
@NullMarked
package dev.lensfx.internal.input;

import org.jspecify.annotations.NullMarked;
