package dev.lensfx.internal.lens;

import dev.lensfx.image.Image;
import java.util.List;
import java.util.stream.IntStream;

/** A picture of an aperture, in which white lets the light through. Its longer side spans -1 to 1. */
public final class AperturePicture {
    /** Several times the widest aperture that is drawn; a larger picture is sampled at this size. */
    private static final int SIDE = 256;

    /** Colours are compared on a grid with so many cells a side. */
    private static final int CELLS = 32;

    /** A share of the light that may be a lossy file's noise. */
    private static final double FAINT = 0.05;

    /** A summed-area table: each entry is the total light above and to the left of a pixel's corner. */
    private final double[][] summed = new double[SIDE + 1][SIDE + 1];

    private double farthest;

    /** Red, green and blue; empty if they have one shape. */
    private final List<AperturePicture> colours;

    public AperturePicture(Image picture) {
        this(picture, -1);
        if (total() == 0) {
            throw new IllegalArgumentException("the aperture's picture is all black: draw its shape in white");
        }
    }

    /** @param channel below 0 for the mean of the colours */
    private AperturePicture(Image picture, int channel) {
        double scale = (double) Math.max(picture.width(), picture.height()) / SIDE;
        // An icon: its shape is in its alpha, whatever its colour.
        boolean cutOut = picture.hasAlpha() && picture.sample(0, 0, 3) < 0.5;
        for (int row = 0; row < SIDE; row++) {
            for (int column = 0; column < SIDE; column++) {
                int x = (int) Math.floor((column + 0.5 - SIDE / 2.0) * scale + picture.width() / 2.0);
                int y = (int) Math.floor((row + 0.5 - SIDE / 2.0) * scale + picture.height() / 2.0);
                boolean inside = x >= 0 && y >= 0 && x < picture.width() && y < picture.height();
                double light = inside ? lightOf(picture, x, y, channel, cutOut) : 0;
                if (light > 0) {
                    farthest = Math.max(farthest, Math.hypot(2 * column + 1 - SIDE, 2 * row + 1 - SIDE) / SIDE);
                }
                summed[row + 1][column + 1] = (light > 0 ? Math.min(light, 1) : 0)
                        + summed[row][column + 1]
                        + summed[row + 1][column]
                        - summed[row][column];
            }
        }
        List<AperturePicture> own = channel >= 0 || picture.channels() == 1
                ? List.of()
                : IntStream.range(0, 3)
                        .mapToObj(colour -> new AperturePicture(picture, colour))
                        .toList();
        this.colours = own.stream().allMatch(this::hasShapeOf) ? List.of() : own;
    }

    private double total() {
        return summed[SIDE][SIDE];
    }

    /** A tint alone does not count: a flat picture has to keep its colour, so each colour keeps all its light. */
    private boolean hasShapeOf(AperturePicture colour) {
        double difference = 0;
        for (int cell = 0; colour.total() > FAINT * total() && cell < CELLS * CELLS; cell++) {
            double x = (2.0 * (cell % CELLS) + 1) / CELLS - 1;
            double y = (2.0 * Math.floorDiv(cell, CELLS) + 1) / CELLS - 1;
            difference +=
                    Math.abs(light(x, y, 2.0 / CELLS) / total() - colour.light(x, y, 2.0 / CELLS) / colour.total());
        }
        return difference < FAINT;
    }

    boolean isColoured() {
        return !colours.isEmpty();
    }

    /** A colour that it all but blocks takes the shape of the others. */
    AperturePicture in(int colour) {
        return isColoured() && colours.get(colour).total() > FAINT * total() ? colours.get(colour) : this;
    }

    private static double lightOf(Image picture, int x, int y, int channel, boolean cutOut) {
        if (picture.channels() == 1) {
            return picture.sample(x, y, 0);
        }
        double[] colour = {picture.sample(x, y, 0), picture.sample(x, y, 1), picture.sample(x, y, 2)};
        double light = channel < 0 ? (colour[0] + colour[1] + colour[2]) / 3 : colour[channel];
        if (cutOut) {
            // Only its hue counts, as icons are often black.
            light = channel < 0 ? 1 : (light + FAINT) / (Math.max(colour[0], Math.max(colour[1], colour[2])) + FAINT);
        }
        return picture.hasAlpha() ? light * picture.sample(x, y, 3) : light;
    }

    /** The light through a square of the given size around a point. */
    double light(double x, double y, double size) {
        double half = size / 2;
        double light = upTo(x + half, y + half)
                - upTo(x - half, y + half)
                - upTo(x + half, y - half)
                + upTo(x - half, y - half);
        return light > 1e-9 ? light : 0;
    }

    private double upTo(double x, double y) {
        double column = Math.max(0, Math.min(SIDE, (x + 1) / 2 * SIDE));
        double row = Math.max(0, Math.min(SIDE, (y + 1) / 2 * SIDE));
        int left = Math.min((int) column, SIDE - 1);
        int top = Math.min((int) row, SIDE - 1);
        double across = column - left;
        double above = (1 - across) * summed[top][left] + across * summed[top][left + 1];
        double below = (1 - across) * summed[top + 1][left] + across * summed[top + 1][left + 1];
        return above + (row - top) * (below - above);
    }

    /** From the centre to the farthest point that lets light through. */
    double farthest() {
        return farthest;
    }
}
