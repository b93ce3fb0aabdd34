/** Devices, programs, pooled memory and launches. The only user of JOCL. */
@NullMarked
package dev.lensfx.internal.opencl;

import org.jspecify.annotations.NullMarked;
