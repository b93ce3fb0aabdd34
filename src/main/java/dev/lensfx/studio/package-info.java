/** The page of {@code lensfx studio} and its server. Like {@code cli}, it is no part of the API. */
@NullMarked
package dev.lensfx.studio;

import org.jspecify.annotations.NullMarked;
