package dev.lensfx.internal.lens;

import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Ramp;
import dev.lensfx.internal.pixels.Region;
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
    /** Each cell's stored red, green and blue, and the share of it that has clipped to white. */
    private final byte[] levels;

    private final byte[] shares;
    /** The patches of clipped cells: the statistics of each, and each cell's number. */
    private final int[] boxes;

    private final int[] labels;

    /** Each cell's distance from the nearest that is not clipped, and from the nearest that is. */
    private final float[] inside;

    private final float[] outside;

    /** Both matrices have 8 bits. */
    LampCores(MatScope mats, Mat white, Mat colours) {
        Mat clipped = mats.where(white, Core.CMP_GT, 127);
        Mat patches = mats.empty();
        Mat statistics = mats.empty();
        this.columns = white.cols();
        this.rows = white.rows();
        this.levels = MatScope.toBytes(colours);
        this.shares = MatScope.toBytes(white);
        this.boxes = new int
                [Imgproc.CC_STAT_MAX
                        * Imgproc.connectedComponentsWithStats(clipped, patches, statistics, mats.empty())];
        this.labels = new int[columns * rows];
        statistics.get(0, 0, boxes);
        patches.get(0, 0, labels);
        this.inside = distances(mats, clipped);
        this.outside = distances(mats, mats.not(clipped));
    }

    /** @param gains four for each cell, of which the last three are changed */
    void gather(float[] gains) {
        for (int label = 1, at = Imgproc.CC_STAT_MAX; at < boxes.length; label++, at += Imgproc.CC_STAT_MAX) {
            gather(label, new Region(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]), gains);
        }
    }

    private static float[] distances(MatScope mats, Mat marked) {
        Mat distances = mats.empty();
        Imgproc.distanceTransform(marked, distances, Imgproc.DIST_L2, Imgproc.DIST_MASK_5);
        return MatScope.toFloats(distances);
    }

    private void gather(int label, Region box, float[] gains) {
        int[] cells = cellsIn(box).filter(cell -> labels[cell] == label).toArray();
        float deepest = (float)
                Arrays.stream(cells).mapToDouble(cell -> inside[cell]).max().orElse(0);
        // The partly clipped cells count too, so that a lamp which moves does not flicker.
        float radius = (float) Math.sqrt(cellsIn(box.grown(1))
                        .mapToDouble(cell -> (shares[cell] & 255) / 255.0)
                        .sum()
                / Math.PI);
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
                .mapToDouble(
                        cell -> ((levels[3 * cell] & 255) + (levels[3 * cell + 1] & 255) + (levels[3 * cell + 2] & 255))
                                / (3 * 255.0))
                .average()
                .orElse(1);
    }

    private IntStream cellsIn(Region wanted) {
        Region box = wanted.within(new Region(0, 0, columns, rows));
        return IntStream.range(0, box.width() * box.height())
                .map(index -> (box.y() + index / box.width()) * columns + box.x() + index % box.width());
    }
}
