package dev.lensfx.internal.pixels;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * Gathers each lamp's light in its core. A lamp is far smaller than the patch that its glare clips, and light that is
 * spread over that patch would open into a soft blob in place of a disc with a rim.
 */
final class LampCores {
    /** A least-squares fit averages between a lamp and a white object, so it finds about a third of a lamp's light. */
    private static final float GAIN = 3;

    /** Of a circle with the patch's area, in cells. A smaller patch is a core already, and a larger one is no lamp. */
    private static final Ramp RADIUS = new Ramp(2.2f, 4.2f);

    private static final float LARGEST_RADIUS = 16;

    /** The share of the patch that the largest circle in it fills. */
    private static final Ramp ROUND = new Ramp(0.2f, 0.35f);

    /** The stored level two to three radii away, and how much brighter the glow within one radius is. */
    private static final Ramp DARK = new Ramp(0.55f, 0.35f);

    private static final Ramp GLOWS = new Ramp(0.05f, 0.15f);

    private final int columns;
    private final int rows;
    private final float[] levels;
    private final float[] shares;
    private final float[] gains;
    private final int[] labels;

    /** Each cell's distance from the nearest that is not clipped, and from the nearest that is. */
    private final float[] inside;

    private final float[] outside;

    private LampCores(MatScope mats, Mat clipped, Mat patches, float[] shares, float[] levels, float[] gains) {
        this.columns = clipped.cols();
        this.rows = clipped.rows();
        this.shares = shares;
        this.levels = levels;
        this.gains = gains;
        this.labels = new int[columns * rows];
        patches.get(0, 0, labels);
        this.inside = distances(mats, clipped);
        this.outside = distances(mats, mats.not(clipped));
    }

    /**
     * @param clipping the share of each cell's red, green and blue that has clipped, in 8 bits
     * @param levels each cell's stored red, green and blue
     * @param gains four for each cell, of which the last three are changed
     */
    static void gather(MatScope mats, Mat clipping, float[] levels, float[] gains) {
        Mat white = mats.channel(clipping, 0);
        Core.min(white, mats.channel(clipping, 1), white);
        Core.min(white, mats.channel(clipping, 2), white);
        float[] shares = MatScope.toFloats(mats.floats(white, 1 / 255.0, 0));
        Mat clipped = mats.where(white, Core.CMP_GT, 127);
        Mat patches = mats.empty();
        Mat statistics = mats.empty();
        int count = Imgproc.connectedComponentsWithStats(clipped, patches, statistics, mats.empty());
        int[] boxes = new int[Imgproc.CC_STAT_MAX * count];
        statistics.get(0, 0, boxes);
        LampCores cores = new LampCores(mats, clipped, patches, shares, levels, gains);
        for (int label = 1, at = Imgproc.CC_STAT_MAX; label < count; label++, at += Imgproc.CC_STAT_MAX) {
            cores.gather(label, new Region(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]));
        }
    }

    private static float[] distances(MatScope mats, Mat marked) {
        Mat distances = mats.empty();
        Imgproc.distanceTransform(marked, distances, Imgproc.DIST_L2, Imgproc.DIST_MASK_5);
        return MatScope.toFloats(distances);
    }

    private void gather(int label, Region box) {
        int[] cells = cellsIn(box).filter(cell -> labels[cell] == label).toArray();
        float deepest = (float)
                Arrays.stream(cells).mapToDouble(cell -> inside[cell]).max().orElse(0);
        // The partly clipped cells count too, so that a lamp which moves does not flicker.
        float radius = (float) Math.sqrt(
                cellsIn(box.grown(1)).mapToDouble(cell -> shares[cell]).sum() / Math.PI);
        float lamp = RADIUS.at(radius) * ROUND.at((float) Math.PI * deepest * deepest / cells.length);
        if (lamp == 0 || radius > LARGEST_RADIUS) {
            return;
        }
        Region around = box.grown((int) (3 * radius + 3));
        float far = meanLevel(around, 2 * radius + 1, 3 * radius + 3);
        lamp *= DARK.at(far) * GLOWS.at(meanLevel(around, 0.4f * radius + 1, radius + 1.5f) - far);
        int[] core =
                Arrays.stream(cells).filter(cell -> inside[cell] >= deepest - 1).toArray();
        for (int channel = 1; channel < 4; channel++) {
            float moved = 0;
            for (int cell : cells) {
                moved += lamp * gains[4 * cell + channel];
                gains[4 * cell + channel] *= 1 - lamp;
            }
            for (int cell : core) {
                gains[4 * cell + channel] += GAIN * moved / core.length;
            }
        }
    }

    /** Of the cells at these distances from what is clipped; 1 if there are none. */
    private float meanLevel(Region around, float from, float to) {
        return (float) cellsIn(around)
                .filter(cell -> outside[cell] >= from && outside[cell] < to)
                .mapToDouble(cell -> (levels[3 * cell] + levels[3 * cell + 1] + levels[3 * cell + 2]) / 3)
                .average()
                .orElse(1);
    }

    private IntStream cellsIn(Region wanted) {
        Region box = wanted.within(new Region(0, 0, columns, rows));
        return IntStream.range(0, box.width() * box.height())
                .map(index -> (box.y() + index / box.width()) * columns + box.x() + index % box.width());
    }
}
