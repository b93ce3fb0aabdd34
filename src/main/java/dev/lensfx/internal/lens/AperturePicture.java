package dev.lensfx.internal.lens;

import dev.lensfx.image.Image;

/** A picture of an aperture, in which white lets the light through. Its longer side spans -1 to 1. */
public final class AperturePicture {
    /** Several times the widest aperture that is drawn; a larger picture is sampled at this size. */
    private static final int SIDE = 256;

    /** A summed-area table: each entry is the total light above and to the left of a pixel's corner. */
    private final double[][] summed = new double[SIDE + 1][SIDE + 1];

    private double farthest;

    public AperturePicture(Image picture) {
        double scale = (double) Math.max(picture.width(), picture.height()) / SIDE;
        // An icon: its shape is in its alpha, whatever its colour.
        boolean cutOut = picture.hasAlpha() && picture.sample(0, 0, 3) < 0.5;
        for (int row = 0; row < SIDE; row++) {
            for (int column = 0; column < SIDE; column++) {
                int x = (int) Math.floor((column + 0.5 - SIDE / 2.0) * scale + picture.width() / 2.0);
                int y = (int) Math.floor((row + 0.5 - SIDE / 2.0) * scale + picture.height() / 2.0);
                boolean inside = x >= 0 && y >= 0 && x < picture.width() && y < picture.height();
                double light = !inside ? 0 : cutOut ? picture.sample(x, y, 3) : grey(picture, x, y);
                if (light > 0) {
                    farthest = Math.max(farthest, Math.hypot(2 * column + 1 - SIDE, 2 * row + 1 - SIDE) / SIDE);
                }
                summed[row + 1][column + 1] = (light > 0 ? Math.min(light, 1) : 0)
                        + summed[row][column + 1]
                        + summed[row + 1][column]
                        - summed[row][column];
            }
        }
        if (summed[SIDE][SIDE] == 0) {
            throw new IllegalArgumentException("the aperture's picture is all black: draw its shape in white");
        }
    }

    private static double grey(Image picture, int x, int y) {
        if (picture.channels() == 1) {
            return picture.sample(x, y, 0);
        }
        double grey = (picture.sample(x, y, 0) + picture.sample(x, y, 1) + picture.sample(x, y, 2)) / 3;
        return picture.hasAlpha() ? grey * picture.sample(x, y, 3) : grey;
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
