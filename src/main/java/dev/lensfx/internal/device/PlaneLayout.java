package dev.lensfx.internal.device;

/** The size of a picture and the layout of its planes on the device, as in kernels/common/plane_layout.cl. */
public record PlaneLayout(int width, int height) {
    /** Floats before each row, and the multiple to which rows and columns are padded: one vector. */
    static final int MARGIN = 16;

    public static int padded(int length) {
        return NdRange.ceilDiv(length, MARGIN) * MARGIN;
    }

    /** In floats. An odd number of cache lines, so that a column does not fall into a few cache sets. */
    int stride() {
        return (MARGIN + padded(width)) | MARGIN;
    }

    /** In floats, with room for a vector read past the last row. */
    int planeSize() {
        return (stride() * padded(height) + 2 * MARGIN) | MARGIN;
    }

    public long bytes(int planes) {
        return (long) Float.BYTES * planeSize() * planes;
    }

    public int[] argument() {
        return new int[] {width, height, stride(), planeSize()};
    }
}
