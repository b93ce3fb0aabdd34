package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Estimates how much light the camera has clipped in each part of a photo. It works on a grid of a fixed size over the
 * whole picture, so a tile, a preview and a larger copy all get the same lights.
 */
public final class ClippedLightEstimator {
    /** The number of cells along the picture's longer side. */
    private static final int CELLS = 512;

    /**
     * A channel counts as partly clipped from the first of these 8-bit levels, and fully from the second. They are
     * below 255, since JPEG compression darkens some pixels of a clipped area.
     */
    private static final double CLIP_FROM = 235;

    private static final double CLIP_TO = 252;

    /** A cell with no pixel above this 8-bit level is skipped, since the kernel would add next to nothing there. */
    private static final double BRIGHT_FROM = 200;

    /** A cell gains nothing once this share of its neighbourhood is in focus. */
    private static final float NEAR_SHARP = 0.15f;

    /** The standard deviation of that Gaussian neighbourhood, in cells. */
    private static final double OUTLINE_SIGMA = 1.5;

    /**
     * A cell starts to count as nearly white when its darkest channel reaches the first of these stored values, and
     * counts fully from the second.
     */
    private static final Ramp NEARLY_WHITE = new Ramp(0.86f, 0.92f);

    /**
     * The core's gain fades out as the share of nearly white, unclipped cells around it rises from the first value to
     * the second.
     */
    private static final Ramp SURFACE_SHARE = new Ramp(0.15f, 0.25f);

    /** The standard deviation of the Gaussian neighbourhood in which that share is measured, in cells. */
    private static final double SURFACE_SIGMA = 8;

    /** Where the widest surroundings are as bright as this, white is a cloud or snow, and its core gains nothing. */
    private static final Ramp SKY = new Ramp(0.62f, 0.75f);

    /** A white border is at most so many cells wide. */
    private static final int BORDER_CELLS = 4;

    /**
     * Four gains for each cell, as kernels/common/lens/clipped_light.cl reads them. The first is for the shoulder:
     * bright pixels that the camera's tone curve has compressed. The others are for the red, green and blue of the
     * core: pixels that have clipped to white.
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    public record GainGrid(int columns, int rows, float[] gains) {}

    private ClippedLightEstimator() {}

    public static GainGrid estimate(Image picture) {
        double scale = (double) CELLS / Math.max(picture.width(), picture.height());
        int columns = (int) Math.max(1, Math.round(scale * picture.width()));
        int rows = (int) Math.max(1, Math.round(scale * picture.height()));
        float[] gains = new float[4 * columns * rows];
        try (MatScope mats = new MatScope()) {
            List<Mat> cells = AreaResize.of(mats, picture, new Size(columns, rows), ClippedLightEstimator::measures);
            Level[] values = pyramid(mats, cells.get(0));
            byte[] bright = (byte[]) Pixels.array(MatScope.toImage(cells.get(1)));
            Level[] clipped = pyramid(mats, cells.get(2));
            IntStream.range(0, rows).parallel().forEach(row -> estimateRow(row, bright, values, clipped, gains));
            fadeWhiteSurfaces(mats, values[0], clipped[0], gains);
            ignoreWhiteBorder(bright, gains, columns, rows);
            LampCores.gather(mats, cells.get(2), values[0].rgb(), gains);
        }
        return new GainGrid(columns, rows, gains);
    }

    /**
     * Fades the gains out in and around the cells that are in focus, with a radius below one pixel. */
    public static GainGrid withoutGainNearSharp(GainGrid grid, Image radii) {
        float[] sharp = new float[grid.columns() * grid.rows()];
        float[] all = (float[]) Pixels.array(radii);
        for (int row = 0, cell = 0; row < grid.rows(); row++) {
            int first = radii.width() * (int) ((row + 0.5) * radii.height() / grid.rows());
            double step = (double) radii.width() / grid.columns();
            for (int column = 0; column < grid.columns(); column++, cell++) {
                float radius = all[first + (int) ((column + 0.5) * step)];
                sharp[cell] = radius > -1 && radius < 1 ? 1 : 0;
            }
        }
        try (MatScope mats = new MatScope()) {
            blurred(mats, sharp, grid.columns(), OUTLINE_SIGMA).get(0, 0, sharp);
        }
        float[] gains = grid.gains().clone();
        for (int cell = 0; cell < sharp.length; cell++) {
            float kept = 1 - sharp[cell] / NEAR_SHARP;
            for (int at = 4 * cell; kept < 1 && at < 4 * cell + 4; at++) {
                gains[at] *= kept > 0 ? kept * kept : 0;
            }
        }
        return new GainGrid(grid.columns(), grid.rows(), gains);
    }

    /**
     * Removes the core's gain from white surfaces, which are not lamps. A lamp's brightness falls steeply at its rim,
     * so few cells around it are nearly white. A shirt or a wall stays nearly white over a wide area.
     */
    private static void fadeWhiteSurfaces(MatScope mats, Level values, Level clipped, float[] gains) {
        float[] nearlyWhite = new float[gains.length / 4];
        for (int cell = 0; cell < nearlyWhite.length; cell++) {
            nearlyWhite[cell] = NEARLY_WHITE.at(values.darkest(cell)) * (1 - clipped.darkest(cell));
        }
        Mat share = blurred(mats, nearlyWhite, values.width(), SURFACE_SIGMA);
        // The outline of a surface is judged like its inside.
        Imgproc.dilate(share, share, mats.empty(), new Point(-1, -1), (int) SURFACE_SIGMA);
        share.get(0, 0, nearlyWhite);

        // Some of the shoulder's gain stays, since a camera compresses a white surface too.
        for (int cell = 0; cell < nearlyWhite.length; cell++) {
            float surface = SURFACE_SHARE.at(nearlyWhite[cell]);
            gains[4 * cell] *= 1 - 0.6f * surface;
            for (int channel = 0; channel < 3; channel++) {
                gains[4 * cell + 1 + channel] *= 1 - surface;
            }
        }
    }

    /** Scans and screenshots often have a thin white line along a side. It is no light, and would burn a wide band. */
    private static void ignoreWhiteBorder(byte[] bright, float[] gains, int columns, int rows) {
        for (int inset = 0; inset < Math.min(BORDER_CELLS, Math.min(columns, rows)); inset++) {
            ignoreIfAllBright(bright, gains, inset * columns, 1, columns);
            ignoreIfAllBright(bright, gains, (rows - 1 - inset) * columns, 1, columns);
            ignoreIfAllBright(bright, gains, inset, columns, rows);
            ignoreIfAllBright(bright, gains, columns - 1 - inset, columns, rows);
        }
    }

    private static void ignoreIfAllBright(byte[] bright, float[] gains, int first, int stride, int length) {
        int count = 0;
        for (int index = 0; index < length; index++) {
            count += isBright(bright, first + index * stride) ? 1 : 0;
        }
        for (int index = 0, cell = first; count > 0.9 * length && index < length; index++, cell += stride) {
            Arrays.fill(gains, 4 * cell, 4 * cell + 4, 0);
        }
    }

    private static boolean isBright(byte[] bright, int cell) {
        return (bright[3 * cell] | bright[3 * cell + 1] | bright[3 * cell + 2]) != 0;
    }

    private static Mat blurred(MatScope mats, float[] cells, int columns, double sigma) {
        Mat blurred = mats.of(Pixels.adopt(columns, cells.length / columns, 1, FloatBuffer.wrap(cells)));
        Imgproc.GaussianBlur(blurred, blurred, new Size(), sigma);
        return blurred;
    }

    private static void estimateRow(int row, byte[] bright, Level[] values, Level[] clipped, float[] gains) {
        ClippedLightModel model = new ClippedLightModel();
        float[][] valuesHere = new float[values.length][3];
        float[][] clippedHere = new float[values.length][3];
        int columns = values[0].width();
        for (int column = 0, cell = row * columns; column < columns; column++, cell++) {
            if (isBright(bright, cell)) {
                for (int index = 0; index < values.length; index++) {
                    float size = 1 << ClippedLightModel.LEVELS[index];
                    values[index].interpolate(column / size, row / size, valuesHere[index]);
                    clipped[index].interpolate(column / size, row / size, clippedHere[index]);
                }
                model.predict(valuesHere, clippedHere, gains, 4 * cell);
                float[] widest = valuesHere[values.length - 1];
                float kept = 1 - SKY.at((widest[0] + widest[1] + widest[2]) / 3);
                for (int channel = 1; channel < 4; channel++) {
                    gains[4 * cell + channel] *= kept;
                }
            }
        }
    }

    /** For each channel, in 8 bits: its level, how far it is above BRIGHT_FROM, and how surely it is clipped. */
    private static List<Mat> measures(MatScope mats, Mat pixels) {
        double slope = 255 / (CLIP_TO - CLIP_FROM);
        Mat levels = storedLevels(mats, pixels);
        return List.of(
                levels,
                mats.convert(levels, CvType.CV_8U, 4, -4 * BRIGHT_FROM),
                mats.convert(levels, CvType.CV_8U, slope, -slope * CLIP_FROM));
    }

    /** As gamma-encoded 8-bit RGB. What is transparent is black. Floats are changed in place. */
    private static Mat storedLevels(MatScope mats, Mat stored) {
        SampleType type = MatScope.typeOf(stored);
        if (type == SampleType.FLOAT) {
            Core.patchNaNs(stored, 0);
            Core.pow(mats.clamp(stored, 0, 1), 1 / 2.2, stored);
        }
        Mat pixels = type == SampleType.UINT8 ? stored : mats.convert(stored, CvType.CV_8U, 255.0 / type.white(), 0);
        if (pixels.channels() == 1) {
            return mats.recolour(pixels, Imgproc.COLOR_GRAY2RGB);
        }
        return pixels.channels() == 4 ? Alpha.drop(mats, Alpha.premultiply(mats, pixels)) : pixels;
    }

    private static Level[] pyramid(MatScope mats, Mat cells) {
        Level[] levels = new Level[ClippedLightModel.LEVELS.length];
        Mat level = mats.floats(cells, 1 / 255.0, 0);
        for (int index = 0, halvings = 0; index < levels.length; index++) {
            for (; halvings < ClippedLightModel.LEVELS[index]; halvings++) {
                Mat finer = level;
                level = mats.empty();
                Imgproc.pyrDown(finer, level, new Size(), Core.BORDER_REPLICATE);
            }
            levels[index] = Level.of(level);
        }
        return levels;
    }

    /** One level of a pyramid, in RGB floats. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    private record Level(int width, int height, float[] rgb) {
        static Level of(Mat level) {
            return new Level(level.cols(), level.rows(), MatScope.toFloats(level));
        }

        float darkest(int cell) {
            return Math.min(rgb[3 * cell], Math.min(rgb[3 * cell + 1], rgb[3 * cell + 2]));
        }

        /** Samples the level by bilinear interpolation. */
        void interpolate(float x, float y, float[] colour) {
            int left = (int) x;
            int top = (int) y;
            int at = 3 * (top * width + left);
            int right = left + 1 < width ? 3 : 0;
            int down = top + 1 < height ? 3 * width : 0;
            for (int channel = 0; channel < 3; channel++, at++) {
                float above = rgb[at] + (x - left) * (rgb[at + right] - rgb[at]);
                float below = rgb[at + down] + (x - left) * (rgb[at + down + right] - rgb[at + down]);
                colour[channel] = above + (y - top) * (below - above);
            }
        }
    }
}
