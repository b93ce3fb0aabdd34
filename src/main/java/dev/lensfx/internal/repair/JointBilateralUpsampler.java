package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.reading.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Brings a disparity map to the size of its picture. Slopes are interpolated. A mean across a depth edge would be a
 * surface that does not exist, so there each pixel joins the side that it resembles, by a joint bilateral vote (Kopf et
 * al., 2007).
 */
final class JointBilateralUpsampler {
    /** A cell is on an edge if the magnitude of its Laplacian exceeds this share of the map's range. */
    private static final double EDGE = 0.04;
    /** The window reaches this many cells from the cell of a pixel. */
    private static final int REACH = 2;

    private static final int SIDE = 2 * REACH + 1;
    /** In cells. */
    private static final double SPATIAL_SIGMA = 0.8;
    /** The colour distance, in 8-bit levels, at which a cell's vote falls to a quarter. */
    private static final float COLOUR_SCALE = 20;

    /** The rows of cells that one thread takes at a time. */
    private static final int BAND = 16;

    private final int width;
    private final int height;
    private final float[] cells;
    private final byte[] cellColours;
    private final float[] depths = new float[SIDE * SIDE];
    private final float[] nearness = new float[SIDE * SIDE];
    private final int[] colours = new int[3 * SIDE * SIDE];

    private JointBilateralUpsampler(Image disparity, Image cellGuide) {
        this.width = disparity.width();
        this.height = disparity.height();
        this.cells = (float[]) Pixels.array(disparity);
        this.cellColours = (byte[]) Pixels.array(cellGuide);
    }

    /**
     * The map in the picture's size.
     *
     * @param reduced the picture's {@link GuideImage} in the map's size, if the caller has it already
     * @param blank gives the picture to enlarge into
     */
    static Image fit(
            Image disparity, DisparityRange span, Image picture, @Nullable Image reduced, Supplier<Image> blank) {
        int columns = disparity.width();
        int rows = disparity.height();
        if (columns == picture.width() && rows == picture.height()) {
            return disparity;
        }
        byte[] edges;
        try (MatScope mats = new MatScope()) {
            // A map that needs at most 10 % of enlargement gains nothing from the guide.
            if (1.1 * columns >= picture.width() && 1.1 * rows >= picture.height()) {
                Size size = new Size(picture.width(), picture.height());
                return MatScope.toImage(mats.resize(mats.of(disparity), size, Imgproc.INTER_NEAREST_EXACT));
            }
            edges = edges(mats, mats.of(disparity), span);
        }
        Image guide = GuideImage.of(picture, picture.width(), picture.height());
        Image cellGuide = reduced != null ? reduced : GuideImage.of(guide, columns, rows);
        Image enlarged = blank.get();
        BilinearUpsampler.fill(enlarged, disparity);
        float[][] across = gaussians(picture.width(), (double) picture.width() / columns);
        float[][] down = gaussians(picture.height(), (double) picture.height() / rows);
        IntStream.range(0, (rows + BAND - 1) / BAND).parallel().forEach(band -> {
            JointBilateralUpsampler window = new JointBilateralUpsampler(disparity, cellGuide);
            for (int row = band * BAND; row < Math.min(rows, (band + 1) * BAND); row++) {
                window.sharpen(row, edges, guide, enlarged, across, down);
            }
        });
        return enlarged;
    }

    /** Marks the cells at or next to an edge. The Laplacian is 0 on an even slope, however steep. */
    private static byte[] edges(MatScope mats, Mat disparity, DisparityRange span) {
        Mat bend = mats.empty();
        Imgproc.Laplacian(disparity, bend, -1, 1, 1, 0, Core.BORDER_REPLICATE);
        Mat marked = mats.where(mats.abs(bend), Core.CMP_GT, EDGE * span.width());
        Imgproc.dilate(marked, marked, mats.empty());
        byte[] edges = new byte[(int) marked.total()];
        marked.get(0, 0, edges);
        return edges;
    }

    /** Visits only the pixels in the cells at an edge, which are a few in a hundred. */
    private void sharpen(int row, byte[] edges, Image guide, Image enlarged, float[][] across, float[][] down) {
        double scaleX = (double) enlarged.width() / width;
        double scaleY = (double) enlarged.height() / height;
        float[] values = (float[]) Pixels.array(enlarged);
        byte[] pixels = (byte[]) Pixels.array(guide);
        int top = firstPixel(row, scaleY);
        int bottom = firstPixel(row + 1, scaleY);
        for (int column = 0, cell = row * width; column < width; column++, cell++) {
            if (edges[cell] != 0 && loadWindow(column, row)) {
                int left = firstPixel(column, scaleX);
                int right = firstPixel(column + 1, scaleX);
                for (int y = top; y < bottom; y++) {
                    for (int x = left, at = y * across.length + left; x < right; x++, at++) {
                        values[at] = vote(pixels, 3 * at, across[x], down[y]);
                    }
                }
            }
        }
    }

    private static int firstPixel(int cell, double scale) {
        return (int) Math.ceil(cell * scale - 0.5 - 1e-9);
    }

    /** For each pixel along one axis, the Gaussian weights of the cells in its window. */
    private static float[][] gaussians(int length, double scale) {
        float[][] gaussians = new float[length][SIDE];
        int cell = 0;
        for (int pixel = 0; pixel < length; pixel++) {
            while (firstPixel(cell + 1, scale) <= pixel) {
                cell++;
            }
            for (int tap = 0; tap < SIDE; tap++) {
                double distance = ((pixel + 0.5) / scale - (cell + tap - REACH + 0.5)) / SPATIAL_SIGMA;
                gaussians[pixel][tap] = (float) Math.exp(-distance * distance / 2);
            }
        }
        return gaussians;
    }

    /** Loads the depths and colours around a cell. Returns false if all of the depths are equal. */
    private boolean loadWindow(int column, int row) {
        float far = Float.MAX_VALUE;
        float near = -Float.MAX_VALUE;
        for (int dy = -REACH, tap = 0; dy <= REACH; dy++) {
            int y = Math.max(0, Math.min(height - 1, row + dy));
            for (int dx = -REACH; dx <= REACH; dx++, tap++) {
                int x = Math.max(0, Math.min(width - 1, column + dx));
                depths[tap] = cells[y * width + x];
                for (int channel = 0; channel < 3; channel++) {
                    colours[3 * tap + channel] = cellColours[3 * (y * width + x) + channel] & 255;
                }
                far = depths[tap] < far ? depths[tap] : far;
                near = depths[tap] > near ? depths[tap] : near;
            }
        }
        for (int tap = 0; tap < depths.length; tap++) {
            nearness[tap] = (depths[tap] - far) / (near - far);
        }
        return near > far;
    }

    /**
     * The weighted mean depth of the side that wins the vote. A cell halfway between the sides is a blend of both, so
     * it counts little.
     */
    private float vote(byte[] pixels, int at, float[] across, float[] down) {
        float balance = 0;
        float nearSum = 0;
        float nearWeight = 0;
        float farSum = 0;
        float farWeight = 0;
        int ownRed = pixels[at] & 255;
        int ownGreen = pixels[at + 1] & 255;
        int ownBlue = pixels[at + 2] & 255;
        for (int row = 0, tap = 0; row < SIDE; row++) {
            for (int column = 0; column < SIDE; column++, tap++) {
                int red = ownRed - colours[3 * tap];
                int green = ownGreen - colours[3 * tap + 1];
                int blue = ownBlue - colours[3 * tap + 2];
                float unlike = 1 + (red * red + green * green + blue * blue) / (COLOUR_SCALE * COLOUR_SCALE);
                float weight = across[column] * down[row] / (unlike * unlike);
                float lean = 2 * nearness[tap] - 1;
                balance += weight * lean;
                weight *= 1e-3f + lean * lean * lean * lean;
                if (lean >= 0) {
                    nearSum += weight * depths[tap];
                    nearWeight += weight;
                } else {
                    farSum += weight * depths[tap];
                    farWeight += weight;
                }
            }
        }
        return balance >= 0 ? nearSum / nearWeight : farSum / farWeight;
    }
}
