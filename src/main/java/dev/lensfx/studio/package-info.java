/** {@code lensfx studio}: its server, previews and brushes. Like {@code cli}, it is no part of the API. */
@NullMarked
package dev.lensfx.studio;

import org.jspecify.annotations.NullMarked;
