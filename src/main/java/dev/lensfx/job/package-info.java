/** What a verb of the command line does, as one immutable value: {@link dev.lensfx.job.Job}. */
@NullMarked
package dev.lensfx.job;

import org.jspecify.annotations.NullMarked;
