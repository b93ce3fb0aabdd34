/** Estimates a photo's depth with a network, and fetches that network. The only user of ONNX Runtime. */
@NullMarked
package dev.lensfx.internal.depth.estimate;

import org.jspecify.annotations.NullMarked;
