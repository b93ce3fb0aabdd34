/** Settings: their declarations, their types, and sets of their values. */
@NullMarked
package dev.lensfx.internal.setting;

import org.jspecify.annotations.NullMarked;
