/** What lies behind a picture: its storage, its tone curve and its metadata. */
@NullMarked
package dev.lensfx.internal.pixels;

import org.jspecify.annotations.NullMarked;
