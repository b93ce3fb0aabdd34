/** The verbs, and the groups of options that they share. */
@NullMarked
package dev.lensfx.internal.job.verbs;

import org.jspecify.annotations.NullMarked;
