package dev.lensfx.internal.lens;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.AreaResize;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Ramp;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Estimates how much light the camera has clipped in each part of a photo. It works on a grid of nearly one size over
 * the whole picture, so a tile, a preview and a larger copy all get the same lights.
 */
public final class ClippedLightEstimator {
    /** The number of cells along the picture's longer side. */
    private static final int CELLS = 512;

    private static final double CELLS_SLACK = 0.07;

    /**
     * A channel counts as partly clipped from the first of these 8-bit levels, and fully from the second. They are
     * below 255, since JPEG compression darkens some pixels of a clipped area.
     */
    private static final double CLIP_FROM = 235;

    private static final double CLIP_TO = 252;

    /** A cell with no pixel above this 8-bit level is skipped, since the kernel would add next to nothing there. */
    private static final double BRIGHT_FROM = 200;

    /** How often the grid is halved for each of the model's scales. */
    private static final List<Integer> HALVINGS = List.of(0, 1, 2, 3, 5);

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

    /** A white border is at most so many cells wide. */
    private static final int BORDER_CELLS = 4;

    private final int columns;
    private final int rows;
    /**
     * The model's input, one scale after the other. A cell has eight floats: its stored red, green and blue, and the
     * share of the shoulder's gain that it keeps; then how much of each channel has clipped, and the core's share.
     */
    private final float[] pyramid;

    private final LampCores lamps;

    /** Does the part of the work that needs no device. */
    public ClippedLightEstimator(Image picture) {
        double exact = (double) CELLS / Math.max(picture.width(), picture.height());
        // Halving takes a fraction of the time of any other reduction, and most cameras' sizes are close to one.
        double halved = Math.pow(2, Math.rint(Math.log(exact) / Math.log(2)));
        double scale = Math.abs(halved / exact - 1) < CELLS_SLACK ? halved : exact;
        this.columns = (int) Math.max(1, Math.round(scale * picture.width()));
        this.rows = (int) Math.max(1, Math.round(scale * picture.height()));
        try (MatScope mats = new MatScope()) {
            List<Mat> cells = AreaResize.of(mats, picture, new Size(columns, rows), ClippedLightEstimator::measures);
            Mat white = mats.darkest(cells.get(2));
            Mat bright = mats.not(mats.within(cells.get(1), 0, 0));
            ignoreWhiteBorder(mats, bright);
            Mat surface = whiteSurfaces(mats, cells.get(0), white);
            // Some of the shoulder's gain stays, since a camera compresses a white surface too.
            Mat shoulder = mats.and(mats.convert(surface, CvType.CV_8U, -0.6 * 255, 255), bright);
            Mat core = mats.convert(surface, CvType.CV_8U, -255, 255);
            this.pyramid = pyramid(mats, mats.merge(List.of(cells.get(0), shoulder, cells.get(2), core)));
            this.lamps = new LampCores(mats, white, cells.get(0));
        }
    }

    public int columns() {
        return columns;
    }

    public int rows() {
        return rows;
    }

    /**
     * Four gains for each cell, as kernels/common/lens/clipped_light.cl reads them. The first is for the shoulder:
     * bright pixels that the camera's tone curve has compressed. The others are for the red, green and blue of the
     * core: pixels that have clipped to white.
     */
    public float[] gains(Workspace workspace) {
        float[] gains = ClippedLightModel.predict(workspace, columns, rows, pyramid);
        lamps.gather(gains);
        return gains;
    }

    /**
     * 1 on a white surface, which is no lamp. A lamp's brightness falls steeply at its rim, so few cells around it are
     * nearly white. A shirt or a wall stays nearly white over a wide area.
     */
    private static Mat whiteSurfaces(MatScope mats, Mat levels, Mat white) {
        Mat share = mats.multiply(
                mats.ramp(mats.darkest(levels), 1 / 255.0, NEARLY_WHITE), mats.floats(white, -1 / 255.0, 1));
        Imgproc.GaussianBlur(share, share, new Size(), SURFACE_SIGMA);
        // The outline of a surface is judged like its inside.
        Imgproc.dilate(share, share, mats.empty(), new Point(-1, -1), (int) SURFACE_SIGMA);
        return mats.ramp(share, 1, SURFACE_SHARE);
    }

    /** Scans and screenshots often have a thin white line along a side. It is no light, and would burn a wide band. */
    private static void ignoreWhiteBorder(MatScope mats, Mat bright) {
        List<Mat> lines = new ArrayList<>();
        for (int inset = 0; inset < Math.min(BORDER_CELLS, Math.min(bright.cols(), bright.rows())); inset++) {
            lines.addAll(List.of(
                    bright.row(inset),
                    bright.row(bright.rows() - 1 - inset),
                    bright.col(inset),
                    bright.col(bright.cols() - 1 - inset)));
        }
        lines.forEach(mats::own);
        lines.removeIf(line -> Core.countNonZero(line) <= 0.9 * line.total());
        lines.forEach(line -> line.setTo(Scalar.all(0)));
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

    private static float[] pyramid(MatScope mats, Mat cells) {
        List<Mat> scales = new ArrayList<>();
        Mat level = mats.floats(cells, 1 / 255.0, 0);
        for (int halvings = 0; scales.size() < HALVINGS.size(); halvings++) {
            if (HALVINGS.contains(halvings)) {
                scales.add(mats.own(level.reshape(1, 1)));
            }
            Mat finer = level;
            level = mats.empty();
            Imgproc.pyrDown(finer, level, new Size(), Core.BORDER_REPLICATE);
        }
        Mat all = mats.empty();
        Core.hconcat(scales, all);
        return MatScope.toFloats(all);
    }
}
