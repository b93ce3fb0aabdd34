/** Runs many pictures: threads, devices, the state and the report. */
@NullMarked
package dev.lensfx.internal.batch;

import org.jspecify.annotations.NullMarked;
