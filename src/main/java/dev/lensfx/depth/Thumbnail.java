package dev.lensfx.depth;

import dev.lensfx.image.Image;
import dev.lensfx.opencv.Mats;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** A float map sampled on a small square grid, whatever its shape, for judging the scene as a whole. */
final class Thumbnail {
    static final int SIDE = 48;

    private final float[] values = new float[SIDE * SIDE];

    Thumbnail(Mat map) {
        try (Mats mats = new Mats()) {
            mats.resize(map, new Size(SIDE, SIDE), Imgproc.INTER_NEAREST).get(0, 0, values);
        }
    }

    /** The same samples as from a matrix, without a copy of the whole map. */
    Thumbnail(Image map) {
        for (int cell = 0; cell < values.length; cell++) {
            values[cell] = map.sample(place(cell % SIDE, map.width()), place(cell / SIDE, map.height()), 0);
        }
    }

    /** Rounded as OpenCV's INTER_NEAREST does. */
    private static int place(int cell, int length) {
        return Math.min(length - 1, (int) (cell * (1 / ((double) SIDE / length))));
    }

    /** Turns 0 into NaN. */
    void dropZeros() {
        for (int cell = 0; cell < values.length; cell++) {
            values[cell] = values[cell] == 0 ? Float.NaN : values[cell];
        }
    }

    float at(int x, int y) {
        return values[y * SIDE + x];
    }
}
