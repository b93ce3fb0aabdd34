package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.repair.GuideImage;
import java.util.Arrays;

/**
 * How far each part of a picture stands out by its colour: its mean distance from the colours of all the rest. This is
 * global contrast (Cheng et al., 2011), on the grid of a {@link DepthThumbnail}.
 */
final class ColourSaliency {
    private static final int CELLS = DepthThumbnail.SIDE * DepthThumbnail.SIDE;

    /**
     * The weight of brightness relative to the two colour axes. It is low, since a shadow or a white wall is no
     * subject.
     */
    private static final double BRIGHTNESS = 0.25;

    /**
     * Each cell is compared with only every 23rd cell, to save time. The stride is coprime with the grid's side, so the
     * samples cover all columns.
     */
    private static final int STRIDE = 23;

    /**
     * Added to each colour distance and to their mean, where white is 1. It keeps the noise in a picture of one colour
     * from counting as salient.
     */
    private static final double NOISE_FLOOR = 0.05;

    private static final double MAX_SALIENCY = 3;

    /** Skin is as salient as anything can be, less this times the share of the picture that has its colour. */
    private static final double SKIN_FADE = 1.5;

    private ColourSaliency() {}

    /**
     * Each cell's saliency relative to the picture's mean: 1 is average, and the limit is 3, as for a red flower on
     * grey.
     */
    static double[] of(Image picture) {
        double[][] colours = new double[CELLS][];
        Arrays.setAll(colours, cell -> opponentColour(picture, cell % DepthThumbnail.SIDE, cell / DepthThumbnail.SIDE));
        double[] distances = new double[CELLS];
        double mean = 0;
        for (int cell = 0; cell < CELLS; cell++) {
            for (int other = 0; other < CELLS; other += STRIDE) {
                double red = colours[cell][0] - colours[other][0];
                double blue = colours[cell][1] - colours[other][1];
                double grey = colours[cell][2] - colours[other][2];
                distances[cell] += Math.sqrt(red * red + blue * blue + grey * grey) * STRIDE / CELLS;
            }
            mean += distances[cell] / CELLS;
        }
        // In a picture full of such colours they are sand, wood or a wall.
        long skinCells = Arrays.stream(colours).filter(ColourSaliency::isSkin).count();
        double skin = MAX_SALIENCY * (1 - SKIN_FADE * skinCells / CELLS);
        for (int cell = 0; cell < CELLS; cell++) {
            double contrast = (distances[cell] + NOISE_FLOOR) / (mean + NOISE_FLOOR);
            distances[cell] = Math.min(MAX_SALIENCY, Math.max(contrast, isSkin(colours[cell]) ? skin : 0));
        }
        return distances;
    }

    /** Skin of any tone, and most fur, is a muted orange. */
    private static boolean isSkin(double[] colour) {
        double red = colour[0];
        double yellow = -colour[1];
        double saturation = (red / 2 + yellow) * BRIGHTNESS / (colour[2] + 0.01);
        return saturation > 0.2 && saturation < 0.9 && yellow > 0.7 * red && yellow < 2 * red;
    }

    /** Red against green, blue against yellow, and brightness, from four pixels around the cell's sample. */
    private static double[] opponentColour(Image picture, int column, int row) {
        double[] rgb = new double[3];
        for (int tap = 0; tap < 4; tap++) {
            int x = (int) ((column + (tap % 2 == 0 ? -0.15 : 0.15)) * picture.width() / DepthThumbnail.SIDE);
            int y = (int) ((row + (tap < 2 ? -0.15 : 0.15)) * picture.height() / DepthThumbnail.SIDE);
            for (int channel = 0; channel < 3; channel++) {
                rgb[channel] += GuideImage.sample(picture, x, y, channel) / 4;
            }
        }
        return new double[] {
            rgb[0] - rgb[1], rgb[2] - (rgb[0] + rgb[1]) / 2, BRIGHTNESS * (rgb[0] + rgb[1] + rgb[2]) / 3
        };
    }
}
