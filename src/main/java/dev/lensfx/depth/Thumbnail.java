package dev.lensfx.depth;

import dev.lensfx.opencv.Mats;
import java.util.Arrays;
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

    float at(int x, int y) {
        return values[y * SIDE + x];
    }

    /** The values in order, NaN left out. */
    float[] sorted() {
        float[] sorted = values.clone();
        Arrays.sort(sorted);
        int count = sorted.length;
        while (count > 0 && Float.isNaN(sorted[count - 1])) {
            count--;
        }
        return Arrays.copyOf(sorted, count);
    }
}
