/** A job: its verb and options, and its run on one picture, a batch or a video. Python calls it too. */
@NullMarked
package dev.lensfx.internal.job;

import org.jspecify.annotations.NullMarked;
