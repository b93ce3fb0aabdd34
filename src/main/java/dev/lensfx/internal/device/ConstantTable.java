package dev.lensfx.internal.device;

import java.nio.Buffer;

/**
 * A kernel argument of constants that follow from settings: weights, offsets, a tone curve. Implement it with a record.
 * Equal tables share one buffer on the device, so a frame need not wait for an upload between its kernels.
 */
public interface ConstantTable {
    /** The content, as a buffer around a whole array that is not empty. */
    Buffer values();

    /** A table that is cheap to compute at every frame, and is known by its content. */
    record Literal(Buffer values) implements ConstantTable {}

    /** The bits of a float, for a table that mixes floats with ints. */
    static int bits(double value) {
        return Float.floatToIntBits((float) value);
    }
}
