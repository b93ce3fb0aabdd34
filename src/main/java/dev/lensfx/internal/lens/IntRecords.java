package dev.lensfx.internal.lens;

import java.nio.IntBuffer;
import java.util.Arrays;

/** A growing array of a kernel's structs, as ints. A list of boxed ints would delay a command's first launches. */
final class IntRecords {
    private int[] ints = new int[64];
    private int length;
    private int count;

    void add(int... fields) {
        append(fields, fields.length);
        count++;
    }

    void addAll(IntRecords others) {
        append(others.ints, others.length);
        count += others.count;
    }

    private void append(int[] more, int moreLength) {
        if (length + moreLength > ints.length) {
            ints = Arrays.copyOf(ints, 2 * (length + moreLength));
        }
        System.arraycopy(more, 0, ints, length, moreLength);
        length += moreLength;
    }

    /** Of the structs. */
    int count() {
        return count;
    }

    /** In ints. */
    int length() {
        return length;
    }

    IntBuffer toBuffer() {
        return IntBuffer.wrap(Arrays.copyOf(ints, length));
    }
}
