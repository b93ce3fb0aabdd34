/** The wording of messages. */
@NullMarked
package dev.lensfx.internal.text;

import org.jspecify.annotations.NullMarked;
