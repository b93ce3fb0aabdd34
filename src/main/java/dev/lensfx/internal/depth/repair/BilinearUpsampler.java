package dev.lensfx.internal.depth.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.Pixels;
import java.util.stream.IntStream;

/**
 * Enlarges a grey float picture by bilinear interpolation, as OpenCV's INTER_LINEAR does. It writes straight into the
 * result, where OpenCV would need a second picture of the full size.
 */
final class BilinearUpsampler {
    private final float[] cells;
    private final int columns;
    private final int rows;
    private final int width;
    private final int height;

    /** For each pixel of a row: the cell whose centre is at or before it, and how far it is towards the next one's. */
    private final int[] lefts;

    private final float[] fractions;

    /** {@code result} is a blank grey float picture of the new size. */
    static void fill(Image result, Image map) {
        new BilinearUpsampler(map, result.width(), result.height()).fill((float[]) Pixels.array(result));
    }

    private BilinearUpsampler(Image map, int width, int height) {
        this.cells = (float[]) Pixels.array(map);
        this.columns = map.width();
        this.rows = map.height();
        this.width = width;
        this.height = height;
        this.lefts = new int[width];
        this.fractions = new float[width];
        for (int x = 0; x < width; x++) {
            double place = placeOf(x, width, columns);
            lefts[x] = (int) place;
            fractions[x] = (float) (place - lefts[x]);
        }
    }

    /** A pixel's centre, in cells from the first cell's centre. */
    static double placeOf(int pixel, int pixels, int cells) {
        return Math.max(0, Math.min(cells - 1, (pixel + 0.5) * cells / pixels - 0.5));
    }

    private void fill(float[] pixels) {
        int parts = Math.min(height, Runtime.getRuntime().availableProcessors());
        IntStream.range(0, parts).parallel().forEach(part -> {
            float[] row = new float[columns + 1];
            for (int y = (int) ((long) height * part / parts); y < (long) height * (part + 1) / parts; y++) {
                fillRow(y, row, pixels);
            }
        });
    }

    private void fillRow(int y, float[] row, float[] pixels) {
        double place = placeOf(y, height, rows);
        float down = (float) (place % 1);
        int below = place < rows - 1 ? columns : 0;
        float[] map = cells;
        for (int column = 0, at = ((int) place) * columns; column < row.length - 1; column++, at++) {
            row[column] = map[at] + down * (map[at + below] - map[at]);
        }
        row[columns] = row[columns - 1];
        int[] starts = lefts;
        float[] shares = fractions;
        for (int x = 0, at = y * width; x < starts.length; x++, at++) {
            float left = row[starts[x]];
            pixels[at] = left + shares[x] * (row[starts[x] + 1] - left);
        }
    }
}
