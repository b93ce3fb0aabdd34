/** Runs an effect over folders of pictures: pairing, resuming and reporting. */
@NullMarked
package dev.lensfx.batch;

import org.jspecify.annotations.NullMarked;
