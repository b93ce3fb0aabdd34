package dev.lensfx.internal.opencl;

import java.nio.Buffer;

/**
 * A kernel argument of constants that follow from settings: weights, offsets, a tone curve. Implement it with a record.
 * Equal tables share one buffer on the device, so a frame need not wait for an upload between its kernels.
 */
public interface ConstantTable {
    /** The content, as a buffer around a whole array that is not empty. */
    Buffer values();

    /**
     * The cache key, which is equal for equal tables. The first {@code equals} or {@code hashCode} of each record type
     * costs Java about 10 ms,
     * so the tables that the default command uses return a list of their fields.
     */
    default Object key() {
        return this;
    }

    /** A table that is cheap to compute at every frame, and is known by its content. */
    static ConstantTable of(Buffer values) {
        return new ConstantTable() {
            @Override
            public Buffer values() {
                return values;
            }

            @Override
            public Object key() {
                return values;
            }
        };
    }

    /** The bits of a float, for a table that mixes floats with ints. */
    static int bits(double value) {
        return Float.floatToIntBits((float) value);
    }
}
