package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.reading.DisparityRange;
import dev.lensfx.internal.pixels.Ramp;
import dev.lensfx.internal.system.BackgroundTask;
import java.util.Arrays;

/**
 * Splits each soft edge of a disparity map into a near layer, a far layer and a coverage (alpha). The map is taken as
 * their blend: {@code alpha * near + (1 - alpha) * far}.
 *
 * <p>Each layer is filled by growing the closest surface on its side into the {@link SoftEdgeBand}. So where three
 * surfaces meet, each edge gets its own two depths. A thin strand, which blur has kept from reaching its true depth in
 * the map, gets the depth of the body that it grows from.
 */
final class EdgeLayers {
    /** A smaller step, as a share of the map's range, makes no visible outline. */
    private static final double STEP = 0.035;

    /** Two cells' near layers are one surface if they differ by less than this share of the step. */
    private static final float SAME_FRONT = 0.3f;

    final int width;
    final int height;

    /** In cells. */
    final double edgeWidth;

    /** For each cell. Away from the edges, both layers are the map itself and the coverage is NaN. */
    final float[] near;

    final float[] far;
    final float[] alpha;

    /** The indices of the cells on an edge, in ascending order. */
    final int[] band;

    /**
     * @param edgeWidth in cells
     * @param tail coverage within this distance of 0 or 1 is rounded to that, and the rest is stretched to match
     */
    EdgeLayers(Image disparity, DisparityRange range, double edgeWidth, float tail) {
        this.width = disparity.width();
        this.height = disparity.height();
        this.edgeWidth = edgeWidth;
        double leastStep = STEP * range.width();
        SoftEdgeBand found = new SoftEdgeBand(disparity, leastStep, edgeWidth);
        float[] map = found.map;
        this.band = found.cells;
        BackgroundTask<float[]> farLayer =
                BackgroundTask.start("lensfx-edges", () -> LayerGrowth.layerOf(found, -1, edgeWidth));
        this.near = LayerGrowth.layerOf(found, 1, edgeWidth);
        this.far = farLayer.await();
        this.alpha = new float[map.length];
        Arrays.fill(alpha, Float.NaN);
        Ramp withoutTails = new Ramp(tail, 1 - tail);
        for (int at : band) {
            if (near[at] - far[at] > leastStep) {
                float share = (map[at] - far[at]) / (near[at] - far[at]);
                alpha[at] = withoutTails.at(share);
            } else {
                near[at] = map[at];
                far[at] = map[at];
            }
        }
    }

    /** Whether the second cell's near layer is the surface that is in front at the first. */
    boolean haveSameFront(int at, int other) {
        return Math.abs(near[at] - near[other]) < SAME_FRONT * (near[at] - far[at]);
    }

    /** One of a cell's four neighbours, or the cell itself if that lies outside the map. */
    int neighbour(int at, int direction) {
        int other = direction == 0 ? at - width : direction == 1 ? at + width : direction == 2 ? at - 1 : at + 1;
        boolean inside =
                direction < 2 ? other >= 0 && other < alpha.length : at % width != (direction == 2 ? 0 : width - 1);
        return inside ? other : at;
    }
}
