package dev.lensfx.internal.depth.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.reading.DisparityRange;
import dev.lensfx.internal.opencv.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.system.BackgroundTask;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Splits each soft edge of a depth map into a near layer, a far layer and a coverage. An edge is where the map bends; a
 * slope does not, however steep. Each layer is the closest even surface on that side, grown into the edge. So each edge
 * gets its own two depths where three surfaces meet, and a strand that the map's blur has kept from reaching its true
 * depth gets that of the body it grows from.
 */
final class EdgeLayers {
    /** A smaller step, as a share of the map's range, makes no visible outline. */
    private static final double STEP = 0.035;

    /** A cell is on an edge if the map differs from its local mean by this share of the step. */
    private static final double BEND = 0.02;

    /** A surface grows only into cells that lie on its side, to within this share of the step. */
    private static final float SLACK = 0.02f;

    /** In widths of an edge: a surface counts in full up to half this distance, and then fades. */
    private static final double REACH = 3;

    /**
     * A surface counts at any distance for a strand that reaches so much of the way to it, and that loses so much of
     * its height by smoothing. Each fades in between its two values.
     */
    private static final float[] STRAND_HEIGHT = {0.3f, 0.5f};

    private static final float[] STRAND_LOSS = {0.04f, 0.07f};

    /** In squares of the edge's width. */
    private static final double SMALLEST_SURFACE = 0.7;

    final int width;
    final int height;

    /** For each cell. Away from the edges, both layers are the map itself and the coverage is NaN. */
    final float[] near;

    final float[] far;
    final float[] alpha;

    private final float[] map;

    /** The cells on an edge, and the extremes of the map around each. */
    private final int[] band;

    private final byte[] isOnEdge;
    private final float[] highest;
    private final float[] lowest;

    /**
     * The same of a smoothed map. A strand that is too thin for the map loses height by smoothing; a wider thing does
     * not.
     */
    private final float[] smoothHighest;

    private final float[] smoothLowest;

    /**
     * @param edgeWidth in cells
     * @param tail within this share of the step from a layer, a cell is wholly that layer
     */
    EdgeLayers(Image disparity, DisparityRange range, double edgeWidth, float tail) {
        this.width = disparity.width();
        this.height = disparity.height();
        this.map = (float[]) Pixels.array(disparity);
        try (MatScope mats = new MatScope()) {
            Mat cells = mats.of(disparity);
            Mat high = mats.empty();
            Mat low = mats.empty();
            Mat bend = mats.empty();
            Imgproc.dilate(cells, high, mats.empty(), new Point(-1, -1), (int) Math.ceil(edgeWidth));
            Imgproc.erode(cells, low, mats.empty(), new Point(-1, -1), (int) Math.ceil(edgeWidth));
            Imgproc.GaussianBlur(cells, bend, new Size(), edgeWidth / 3, edgeWidth / 3, Core.BORDER_REPLICATE);
            Mat smoothed = mats.empty();
            Imgproc.dilate(bend, smoothed, mats.empty(), new Point(-1, -1), (int) Math.ceil(edgeWidth));
            this.smoothHighest = (float[]) Pixels.array(MatScope.toImage(smoothed));
            Imgproc.erode(bend, smoothed, mats.empty(), new Point(-1, -1), (int) Math.ceil(edgeWidth));
            this.smoothLowest = (float[]) Pixels.array(MatScope.toImage(smoothed));
            Core.absdiff(cells, bend, bend);
            // The middle of an edge is straight, and lies between two bends.
            Imgproc.dilate(bend, bend, mats.empty());
            Mat step = mats.sum(high, 1, low, -1);
            Core.addWeighted(bend, 1, step, -BEND, 0, bend);
            Mat marked = mats.where(step, Core.CMP_GT, STEP * range.width());
            Core.bitwise_and(marked, mats.where(bend, Core.CMP_GT, 0), marked);

            this.highest = (float[]) Pixels.array(MatScope.toImage(high));
            this.lowest = (float[]) Pixels.array(MatScope.toImage(low));
            fillSmallHoles(mats, marked, SMALLEST_SURFACE * edgeWidth * edgeWidth);
            this.isOnEdge = (byte[]) Pixels.array(MatScope.toImage(marked));
            this.band = new int[Core.countNonZero(marked)];
        }
        for (int at = 0, count = 0; count < band.length; at++) {
            if (isOnEdge[at] != 0) {
                band[count++] = at;
            }
        }
        int rings = (int) Math.ceil(REACH * edgeWidth);
        BackgroundTask<float[]> farLayer = BackgroundTask.start("lensfx-edges", () -> layer(-1, lowest, rings));
        this.near = layer(1, highest, rings);
        this.far = farLayer.await();
        this.alpha = new float[map.length];
        Arrays.fill(alpha, Float.NaN);
        for (int at : band) {
            if (near[at] - far[at] > STEP * range.width()) {
                float share = (map[at] - far[at]) / (near[at] - far[at]);
                alpha[at] = Math.max(0, Math.min(1, (share - tail) / (1 - 2 * tail)));
            } else {
                near[at] = map[at];
                far[at] = map[at];
            }
        }
    }

    /** A tiny flat spot among leaves or strands is a mixture of the layers, and no surface of its own. */
    private static void fillSmallHoles(MatScope mats, Mat band, double area) {
        List<MatOfPoint> outlines = new ArrayList<>();
        Imgproc.findContours(mats.not(band), outlines, mats.empty(), Imgproc.RETR_CCOMP, Imgproc.CHAIN_APPROX_SIMPLE);
        for (MatOfPoint outline : outlines) {
            if (Imgproc.boundingRect(mats.own(outline)).area() <= area) {
                Imgproc.fillPoly(band, List.of(outline), Scalar.all(255));
            }
        }
    }

    /**
     * Grows the even surfaces into the band, ring by ring. Where none arrives, the layer is the local extreme.
     *
     * @param side 1 for the near layer, -1 for the far one
     */
    private float[] layer(int side, float[] extremes, int rings) {
        float[] layer = map.clone();
        // 0 outside the band, -1 where no surface has arrived, and otherwise the ring in which one did.
        byte[] ringOf = isOnEdge.clone();
        int[] queue = new int[band.length];
        int count = 0;
        for (int at : band) {
            if (arrives(at, side, 1, layer, ringOf)) {
                queue[count++] = at;
            }
        }
        for (int next = 0; next < count && ringOf[queue[next]] < Byte.MAX_VALUE; next++) {
            for (int direction = 0; direction < 4; direction++) {
                int at = neighbour(queue[next], direction);
                if (ringOf[at] < 0 && arrives(at, side, ringOf[queue[next]] + 1, layer, ringOf)) {
                    queue[count++] = at;
                }
            }
        }
        float[] opposite = side > 0 ? lowest : highest;
        for (int at : band) {
            float reached =
                    Math.abs(extremes[at] - opposite[at]) / Math.max(1e-20f, Math.abs(layer[at] - opposite[at]));
            float lost = Math.abs(extremes[at] - (side > 0 ? smoothHighest : smoothLowest)[at])
                    / (highest[at] - lowest[at] + 1e-20f);
            float trust = ringOf[at] < 0
                    ? 0
                    : Math.max(
                            ramp(2 - 2f * ringOf[at] / rings), ramp(STRAND_HEIGHT, reached) * ramp(STRAND_LOSS, lost));
            layer[at] = extremes[at] + trust * (layer[at] - extremes[at]);
        }
        return layer;
    }

    private static float ramp(float[] ends, float value) {
        return ramp((value - ends[0]) / (ends[1] - ends[0]));
    }

    private static float ramp(float value) {
        return value < 0 ? 0 : value > 1 ? 1 : value;
    }

    /** The cell itself at the map's border. */
    private int neighbour(int at, int direction) {
        int other = direction == 0 ? at - width : direction == 1 ? at + width : direction == 2 ? at - 1 : at + 1;
        boolean inside =
                direction < 2 ? other >= 0 && other < map.length : at % width != (direction == 2 ? 0 : width - 1);
        return inside ? other : at;
    }

    /** Gives a cell the mean of its neighbours from earlier rings that lie on the layer's side of it. */
    private boolean arrives(int at, int side, int ring, float[] layer, byte[] ringOf) {

        float slack = SLACK * (highest[at] - lowest[at]);
        float sum = 0;
        int found = 0;
        for (int direction = 0; direction < 4; direction++) {
            int other = neighbour(at, direction);
            if (ringOf[other] >= 0 && ringOf[other] < ring && side * (layer[other] - map[at]) > -slack) {
                sum += layer[other];
                found++;
            }
        }
        if (found > 0) {
            layer[at] = sum / found;
            ringOf[at] = (byte) ring;
        }
        return found > 0;
    }
}
