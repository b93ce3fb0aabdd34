/** The one render path: a picture and its maps go in, and a picture comes out. It knows no path, state or report. */
@NullMarked
package dev.lensfx.internal.render;

import org.jspecify.annotations.NullMarked;
