package dev.lensfx.internal.depth.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.reading.DisparityRange;
import dev.lensfx.internal.opencv.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.Ramp;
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
 * Splits each soft edge of a disparity map into a near layer, a far layer and a coverage (alpha). The map is taken as
 * their blend: {@code alpha * near + (1 - alpha) * far}.
 *
 * <p>The edge band is where the map differs from its local mean, which a slope does not, however steep. Each layer is
 * filled by growing the closest surface on its side into the band. So where three surfaces meet, each edge gets its own
 * two depths. A thin strand, which blur has kept from reaching its true depth in the map, gets the depth of the body
 * that it grows from.
 */
final class EdgeLayers {
    /** A smaller step, as a share of the map's range, makes no visible outline. */
    private static final double STEP = 0.035;

    /** A cell is on an edge if the map differs from its local mean by this share of the step. */
    private static final double BEND = 0.02;

    /** A surface grows only into cells that lie on its side, to within this share of the step. */
    private static final float SLACK = 0.005f;

    /**
     * How far a surface's depth is carried into the band, in edge widths. It has full weight for half of this distance,
     * and then fades to the map's local extreme.
     */
    private static final double REACH = 3;

    /**
     * A thin strand takes a surface's depth beyond {@link #REACH} too. To count as a strand, the local step must be at
     * least this share of the step to that surface. The test fades in from the first value to the second.
     */
    private static final Ramp STRAND_HEIGHT = new Ramp(0.3f, 0.5f);

    /** A strand must also lose this share of the local step when the map is smoothed. It fades in likewise. */
    private static final Ramp STRAND_LOSS = new Ramp(0.04f, 0.07f);

    /** A flat patch with a smaller bounding box than this, in squared edge widths, joins the band. */
    private static final double SMALLEST_SURFACE = 0.7;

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

    /** The indices of the cells on an edge. */
    final int[] band;

    private final float[] map;

    private final byte[] isOnEdge;

    /** The map's local maximum and minimum, within one edge width of each cell. */
    private final float[] highest;

    private final float[] lowest;

    /**
     * The same extremes of the smoothed map. Smoothing lowers the peak of a thin strand but not that of a wide object,
     * which tells them apart.
     */
    private final float[] smoothHighest;

    private final float[] smoothLowest;

    /**
     * @param edgeWidth in cells
     * @param tail coverage within this distance of 0 or 1 is rounded to that, and the rest is stretched to match
     */
    EdgeLayers(Image disparity, DisparityRange range, double edgeWidth, float tail) {
        this.width = disparity.width();
        this.height = disparity.height();
        this.edgeWidth = edgeWidth;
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
            // The middle of an edge is straight, so it equals its local mean. Dilation closes that gap in the band.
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
        int[] rim = rim();
        BackgroundTask<float[]> farLayer = BackgroundTask.start("lensfx-edges", () -> layer(-1, rim, rings));
        this.near = layer(1, rim, rings);
        this.far = farLayer.await();
        this.alpha = new float[map.length];
        Arrays.fill(alpha, Float.NaN);
        Ramp withoutTails = new Ramp(tail, 1 - tail);
        double leastStep = STEP * range.width();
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

    /** The cells of the band that may touch a surface. One at the end of a row may not, which costs only a test. */
    private int[] rim() {
        byte[] marks = isOnEdge;
        int[] rim = new int[band.length];
        int count = 0;
        for (int at : band) {
            if (at < width
                    || at + width >= marks.length
                    || (marks[at - 1] & marks[at + 1] & marks[at - width] & marks[at + width]) == 0) {
                rim[count++] = at;
            }
        }
        return Arrays.copyOf(rim, count);
    }

    /**
     * Computes one layer by growing the surfaces beside the band into it, one ring of cells at a time. Where no surface
     * arrives, the layer is the map's local extreme.
     *
     * @param side 1 for the near layer, -1 for the far one
     */
    private float[] layer(int side, int[] rim, int rings) {
        float[] layer = map.clone();
        // 0 outside the band, -1 where no surface has arrived, and otherwise the ring in which one did.
        byte[] ringOf = isOnEdge.clone();
        int[] queue = new int[band.length];
        int count = 0;
        for (int at : rim) {
            if (arrives(at, at % width, side, 1, layer, ringOf)) {
                queue[count++] = at;
            }
        }
        for (int next = 0; next < count && ringOf[queue[next]] < Byte.MAX_VALUE; next++) {
            int at = queue[next];
            int x = at % width;
            int ring = ringOf[at] + 1;
            if (at >= width && ringOf[at - width] < 0 && arrives(at - width, x, side, ring, layer, ringOf)) {
                queue[count++] = at - width;
            }
            if (at + width < layer.length
                    && ringOf[at + width] < 0
                    && arrives(at + width, x, side, ring, layer, ringOf)) {
                queue[count++] = at + width;
            }
            if (x > 0 && ringOf[at - 1] < 0 && arrives(at - 1, x - 1, side, ring, layer, ringOf)) {
                queue[count++] = at - 1;
            }
            if (x + 1 < width && ringOf[at + 1] < 0 && arrives(at + 1, x + 1, side, ring, layer, ringOf)) {
                queue[count++] = at + 1;
            }
        }
        fade(layer, side, ringOf, rings);
        return layer;
    }

    /** Fades a layer to the map's local extreme where its surface is far away, unless the cell is on a thin strand. */
    private void fade(float[] layer, int side, byte[] ringOf, int rings) {
        Ramp carried = new Ramp(rings, rings / 2f);
        float[] extremes = side > 0 ? highest : lowest;
        float[] opposite = side > 0 ? lowest : highest;
        float[] smoothExtremes = side > 0 ? smoothHighest : smoothLowest;
        for (int at : band) {
            if (ringOf[at] < 0) {
                layer[at] = extremes[at];
            } else if (2 * ringOf[at] > rings) {
                float step = highest[at] - lowest[at];
                float reached = step / (Math.abs(layer[at] - opposite[at]) + 1e-20f);
                float lost = Math.abs(extremes[at] - smoothExtremes[at]) / (step + 1e-20f);
                float trust = Math.max(carried.at(ringOf[at]), STRAND_HEIGHT.at(reached) * STRAND_LOSS.at(lost));
                layer[at] = extremes[at] + trust * (layer[at] - extremes[at]);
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
                direction < 2 ? other >= 0 && other < map.length : at % width != (direction == 2 ? 0 : width - 1);
        return inside ? other : at;
    }

    /**
     * Sets a cell's layer to the mean of its neighbours from earlier rings, and returns whether there were any. The
     * near layer uses only neighbours that are at least as near as the cell, and the far layer the opposite.
     */
    private boolean arrives(int at, int x, int side, int ring, float[] layer, byte[] ringOf) {
        float least = side * map[at] - SLACK * (highest[at] - lowest[at]);
        // Outside the map a cell is its own neighbour, and no surface has arrived there yet.
        int above = at >= width ? at - width : at;
        int below = at + width < layer.length ? at + width : at;
        int left = x > 0 ? at - 1 : at;
        int right = x + 1 < width ? at + 1 : at;
        int fromAbove = isEarlier(ringOf[above], ring) & (side * layer[above] > least ? 1 : 0);
        int fromBelow = isEarlier(ringOf[below], ring) & (side * layer[below] > least ? 1 : 0);
        int fromLeft = isEarlier(ringOf[left], ring) & (side * layer[left] > least ? 1 : 0);
        int fromRight = isEarlier(ringOf[right], ring) & (side * layer[right] > least ? 1 : 0);
        int found = fromAbove + fromBelow + fromLeft + fromRight;
        if (found > 0) {
            layer[at] = (fromAbove * layer[above]
                            + fromBelow * layer[below]
                            + fromLeft * layer[left]
                            + fromRight * layer[right])
                    / found;
            ringOf[at] = (byte) ring;
        }
        return found > 0;
    }

    /** 1 if a surface arrived in a ring before this one, and else 0. A branch here could not be predicted. */
    private static int isEarlier(byte arrival, int ring) {
        return ((arrival & 255) - ring) >>> 31;
    }
}
