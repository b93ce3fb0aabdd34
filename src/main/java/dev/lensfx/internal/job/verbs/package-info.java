/** The verbs, and the choices that they share. */
@NullMarked
package dev.lensfx.internal.job.verbs;

import org.jspecify.annotations.NullMarked;
