package dev.lensfx.opencl;

import java.nio.Buffer;

/**
 * A kernel argument of constants that follow from settings: weights, offsets, a tone curve. Implement it with a record.
 * Equal tables share one buffer on the device, so a frame need not wait for an upload between its kernels.
 */
public interface Table {
    /** The content, as a buffer around a whole array that is not empty. */
    Buffer values();

    /** A float field of a table that is built from ints. */
    static int bits(double value) {
        return Float.floatToIntBits((float) value);
    }
}
