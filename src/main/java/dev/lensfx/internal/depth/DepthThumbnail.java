package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.ScalarField;
import java.util.List;

/** A map sampled on a small square grid, whatever its shape, for judging the scene as a whole. */
final class DepthThumbnail {
    public static final int SIDE = 48;

    private final float[] values = new float[SIDE * SIDE];

    public DepthThumbnail(Image map) {
        for (int cell = 0; cell < values.length; cell++) {
            values[cell] = map.sample(
                    ScalarField.place(cell % SIDE, SIDE, map.width()),
                    ScalarField.place(cell / SIDE, SIDE, map.height()),
                    0);
        }
    }

    public DepthThumbnail(ScalarField map) {
        this(map.sampled(
                SIDE,
                SIDE,
                x -> ScalarField.place(x, SIDE, map.width()),
                y -> ScalarField.place(y, SIDE, map.height())));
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
