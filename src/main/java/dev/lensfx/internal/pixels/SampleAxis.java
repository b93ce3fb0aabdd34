package dev.lensfx.internal.pixels;

import java.util.Arrays;

/** Where some pixels along one axis lie between the centres of a coarser map's cells. */
public final class SampleAxis {
    /** The place of each sample, in ascending order. */
    public final int[] pixels;
    /** For each sample, its position from the previous cell's centre (0) to the next one's (1). */
    public final float[] fractions;
    /** The cell before the first sample. */
    public final int firstCell;
    /** For each cell from {@link #firstCell} on, the number of samples before the next one's centre. */
    public final int[] ends;

    SampleAxis(int[] pixels, int length, int cells) {
        this.pixels = pixels;
        this.fractions = new float[pixels.length];
        this.firstCell = (int) placeOf(pixels[0], length, cells);
        this.ends = new int[(int) placeOf(pixels[pixels.length - 1], length, cells) - firstCell + 1];
        Arrays.fill(ends, pixels.length);
        for (int sample = 0, cell = firstCell; sample < pixels.length; sample++) {
            double place = placeOf(pixels[sample], length, cells);
            for (; cell < (int) place; cell++) {
                ends[cell - firstCell] = sample;
            }
            fractions[sample] = (float) (place - cell);
        }
    }

    /** A pixel's centre, in cells from the first cell's centre. */
    public static double placeOf(int pixel, int length, int cells) {
        return Math.max(0, Math.min(cells - 1, (pixel + 0.5) * cells / length - 0.5));
    }
}
