/** Runs a job on many pictures: the threads, the state from which a batch resumes, and the report. */
@NullMarked
package dev.lensfx.internal.batch;

import org.jspecify.annotations.NullMarked;
