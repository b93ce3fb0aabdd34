package dev.lensfx.internal.depth.reading;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.ScalarField;
import java.util.List;

/** A map sampled on a small square grid, whatever its shape, for judging the scene as a whole. */
public final class DepthThumbnail {
    public static final int SIDE = 48;

    private final float[] values = new float[SIDE * SIDE];

    public DepthThumbnail(Image map) {
        for (int cell = 0; cell < values.length; cell++) {
            values[cell] = map.sample(place(cell % SIDE, SIDE, map.width()), place(cell / SIDE, SIDE, map.height()), 0);
        }
    }

    public DepthThumbnail(ScalarField map) {
        this(map.sampled(SIDE, SIDE, x -> place(x, SIDE, map.width()), y -> place(y, SIDE, map.height())));
    }

    /**
     * The first pixel of a cell, when {@code length} pixels are divided into {@code cells}. It is rounded as by
     * OpenCV's INTER_NEAREST.
     */
    static int place(int cell, int cells, int length) {
        return Math.min(length - 1, (int) (cell * (1 / ((double) cells / length))));
    }

    /** Turns the markers into NaN. */
    DepthThumbnail without(List<Marker> markers) {
        for (int cell = 0; cell < values.length; cell++) {
            for (Marker marker : markers) {
                values[cell] = marker.covers(values[cell]) ? Float.NaN : values[cell];
            }
        }
        return this;
    }

    public float at(int x, int y) {
        return values[y * SIDE + x];
    }
}
