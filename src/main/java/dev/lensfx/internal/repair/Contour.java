package dev.lensfx.internal.repair;

import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.opencv.core.Mat;
import org.opencv.core.MatOfPoint;
import org.opencv.imgproc.Imgproc;

/**
 * One outline of a depth map as a smooth curve, with points about one cell apart. Coordinates are in cells, with 0 at
 * the centre of the first.
 */
final class Contour {
    /** In edge widths. Shorter outlines, such as a leaf's, are left out. */
    private static final double SHORTEST = 8;

    /** The reach of the smoothing that removes the map's staircase, in edge widths. */
    private static final double SMOOTHING = 1.8;

    /** For each point, the cell on its near side. */
    final int[] cells;

    final float[] x;
    final float[] y;

    /** The unit normal, which points to the far side. */
    final float[] normalX;

    final float[] normalY;

    private Contour(int[] cells, float[] x, float[] y, int smoothing) {
        this.cells = cells;
        this.x = smoothed(x, smoothing);
        this.y = smoothed(y, smoothing);
        this.normalX = new float[cells.length];
        this.normalY = new float[cells.length];
        for (int point = 0; point < cells.length; point++) {
            float alongX = this.x[clamp(point + 1)] - this.x[clamp(point - 1)];
            float alongY = this.y[clamp(point + 1)] - this.y[clamp(point - 1)];
            float length = (float) Math.sqrt(alongX * alongX + alongY * alongY + 1e-12);
            // OpenCV walks every border with the inside on its left, as seen on the screen.
            normalX[point] = -alongY / length;
            normalY[point] = alongX / length;
        }
    }

    /** Traces the lines along which the coverage is a half. */
    static List<Contour> trace(EdgeLayers edges) {
        byte[] covered = new byte[edges.roughAlpha.length];
        for (int at : edges.band) {
            covered[at] = (byte) (edges.roughAlpha[at] > 0.5f ? 1 : 0);
        }
        List<Contour> contours = new ArrayList<>();
        try (MatScope mats = new MatScope()) {
            Mat mask = mats.of(Pixels.adopt(edges.width, edges.height, 1, ByteBuffer.wrap(covered)));
            List<MatOfPoint> borders = new ArrayList<>();
            Imgproc.findContours(mask, borders, mats.empty(), Imgproc.RETR_LIST, Imgproc.CHAIN_APPROX_NONE);
            for (MatOfPoint border : borders) {
                int[] points = new int[2 * mats.own(border).rows()];
                border.get(0, 0, points);
                addRuns(edges, points, contours);
            }
        }
        return contours;
    }

    /** A covered region also ends at the rim of the edge band. Only the runs of its border that are edges count. */
    private static void addRuns(EdgeLayers edges, int[] points, List<Contour> contours) {
        // The border is a loop. It is stored twice, so that a run can pass its starting point.
        int count = points.length / 2;
        int[] cells = new int[2 * count];
        float[] x = new float[2 * count];
        float[] y = new float[2 * count];
        int gap = -1;
        for (int point = 0; point < count; point++) {
            int at = points[2 * point + 1] * edges.width + points[2 * point];
            float sumX = 0;
            float sumY = 0;
            int crossings = 0;
            for (int direction = 0; direction < 4; direction++) {
                int other = edges.neighbour(at, direction);
                if (edges.roughAlpha[other] <= 0.5f && edges.haveSameFront(at, other)) {
                    float distance = (edges.roughAlpha[at] - 0.5f) / (edges.roughAlpha[at] - edges.roughAlpha[other]);
                    sumX += distance * (other % edges.width - points[2 * point]);
                    sumY += distance * (other / edges.width - points[2 * point + 1]);
                    crossings++;
                }
            }
            gap = crossings == 0 ? point : gap;
            for (int copy = point; copy < 2 * count; copy += count) {
                cells[copy] = crossings == 0 ? -1 : at;
                x[copy] = points[2 * point] + sumX / Math.max(1, crossings);
                y[copy] = points[2 * point + 1] + sumY / Math.max(1, crossings);
            }
        }
        for (int start = gap + 1, end = start, last = start + count; end <= last; end++) {
            if (end == last || cells[end] < 0) {
                if (end - start >= SHORTEST * edges.edgeWidth) {
                    contours.add(new Contour(
                            Arrays.copyOfRange(cells, start, end),
                            Arrays.copyOfRange(x, start, end),
                            Arrays.copyOfRange(y, start, end),
                            (int) Math.round(SMOOTHING * edges.edgeWidth)));
                }
                start = end + 1;
            }
        }
    }

    /** Smoothing pulls a curve inwards. Adding the smoothed residual back undoes most of that (Tukey's "twicing"). */
    private static float[] smoothed(float[] values, int reach) {
        float[] once = MovingAverage.centred(MovingAverage.centred(values, reach), reach);
        float[] twice = MovingAverage.centred(MovingAverage.centred(once, reach), reach);
        for (int index = 0; index < once.length; index++) {
            once[index] += once[index] - twice[index];
        }
        return once;
    }

    int length() {
        return cells.length;
    }

    /** The index of a point, or of the nearest end if there is no such point. */
    int clamp(int point) {
        return point < 0 ? 0 : point < cells.length ? point : cells.length - 1;
    }

    /** How much the curve bends over {@code reach} points on each side: about the squared angle, in radians. */
    float bend(int point, int reach) {
        int before = clamp(point - reach);
        int after = clamp(point + reach);
        return 2
                - (normalX[before] + normalX[after]) * normalX[point]
                - (normalY[before] + normalY[after]) * normalY[point];
    }
}
