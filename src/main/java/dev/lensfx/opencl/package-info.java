/** Internal: devices, programs, pooled memory and launches. The only user of JOCL. */
@NullMarked
package dev.lensfx.opencl;

import org.jspecify.annotations.NullMarked;
