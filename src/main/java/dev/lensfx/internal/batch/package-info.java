/** Many pictures: finding and pairing their files, the threads, the state for resuming, and the report. */
@NullMarked
package dev.lensfx.internal.batch;

import org.jspecify.annotations.NullMarked;
