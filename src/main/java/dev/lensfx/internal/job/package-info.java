/** Runs a job on one picture, on a batch, on a video or for a preview. */
@NullMarked
package dev.lensfx.internal.job;

import org.jspecify.annotations.NullMarked;
