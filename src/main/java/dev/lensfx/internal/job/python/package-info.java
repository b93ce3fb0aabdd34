/** The Java half of the Python package. The two are always shipped together, so nothing here is promised to last. */
@NullMarked
package dev.lensfx.internal.job.python;

import org.jspecify.annotations.NullMarked;
