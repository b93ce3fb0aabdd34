/**
 * Devices, their programs and memory, and the tiles in which a picture is rendered on them. Only this package calls
 * JOCL.
 */
@NullMarked
package dev.lensfx.internal.device;

import org.jspecify.annotations.NullMarked;
