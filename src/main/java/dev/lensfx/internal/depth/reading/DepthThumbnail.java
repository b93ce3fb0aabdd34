package dev.lensfx.internal.depth.reading;

import dev.lensfx.image.Image;

/** A map sampled on a small square grid, whatever its shape, for judging the scene as a whole. */
public final class DepthThumbnail {
    public static final int SIDE = 48;

    private final float[] values = new float[SIDE * SIDE];

    public DepthThumbnail(Image map) {
        for (int cell = 0; cell < values.length; cell++) {
            values[cell] = map.sample(place(cell % SIDE, SIDE, map.width()), place(cell / SIDE, SIDE, map.height()), 0);
        }
    }

    /**
     * The first pixel of a cell, when {@code length} pixels are divided into {@code cells}. It is rounded as by
     * OpenCV's INTER_NEAREST.
     */
    static int place(int cell, int cells, int length) {
        return Math.min(length - 1, (int) (cell * (1 / ((double) cells / length))));
    }

    /** Turns 0 into NaN. */
    void dropZeros() {
        for (int cell = 0; cell < values.length; cell++) {
            values[cell] = values[cell] == 0 ? Float.NaN : values[cell];
        }
    }

    public float at(int x, int y) {
        return values[y * SIDE + x];
    }
}
