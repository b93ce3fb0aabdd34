/** Runs an effect's passes on a device: frames, tiles and transfers. */
@NullMarked
package dev.lensfx.internal.engine;

import org.jspecify.annotations.NullMarked;
