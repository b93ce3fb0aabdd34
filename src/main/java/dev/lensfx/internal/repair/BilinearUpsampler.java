package dev.lensfx.internal.repair;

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

    /** The {@link #firstPixels} of a row. */
    private final int[] starts;

    /** The {@link #fractions} of a row. */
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
        this.starts = firstPixels(width, columns);
        this.fractions = fractions(width, columns);
    }

    /** For each cell along one axis, the first pixel at or past its centre. The last entry is the number of pixels. */
    static int[] firstPixels(int pixels, int cells) {
        int[] firsts = new int[cells + 1];
        int pixel = 0;
        for (int cell = 0; cell <= cells; cell++) {
            while (pixel < pixels && placeOf(pixel, pixels, cells) < cell) {
                pixel++;
            }
            firsts[cell] = pixel;
        }
        return firsts;
    }

    /** For each pixel along one axis, its position from the previous cell's centre (0) to the next one's (1). */
    static float[] fractions(int pixels, int cells) {
        float[] fractions = new float[pixels];
        for (int pixel = 0; pixel < pixels; pixel++) {
            double place = placeOf(pixel, pixels, cells);
            fractions[pixel] = (float) (place - (int) place);
        }
        return fractions;
    }

    /** A pixel's centre, in cells from the first cell's centre. */
    private static double placeOf(int pixel, int pixels, int cells) {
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
        int[] firsts = starts;
        float[] shares = fractions;
        for (int column = 0, x = 0, rowStart = y * width; column < row.length - 1; column++) {
            float left = row[column];
            float rise = row[column + 1] - left;
            for (int end = firsts[column + 1]; x < end; x++) {
                pixels[rowStart + x] = left + shares[x] * rise;
            }
        }
    }
}
