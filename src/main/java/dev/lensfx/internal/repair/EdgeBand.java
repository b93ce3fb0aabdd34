package dev.lensfx.internal.repair;

import dev.lensfx.internal.pixels.MatScope;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** The pixels of a map that are near an edge, each with the depths of the edge's two sides. */
final class EdgeBand {
    /** A smaller step, as a share of the map's range, makes no visible outline. */
    private static final double STEP = 0.035;

    /**
     * Tells an edge from a steep slope, which equals its local mean. Near an edge the map differs from that mean (its
     * "bend") by at least this share of the step.
     */
    private static final double BEND = 0.12;

    /** Rows that are searched at once, so that they stay in the cache. */
    private static final int STRIP = 96;

    /** For each pixel of the map: 0 outside the band, or else 1 + its index (its "slot") in the arrays below. */
    final int[] slots;

    final int[] pixels;
    final float[] near;
    final float[] far;

    /** The map after a Gaussian blur. Its level between far and near tells how far a pixel is from the edge. */
    final float[] smooth;

    /** What one strip adds to the arrays of the same names. */
    private static final class Part {
        final int[] pixels;
        final float[][] values;

        Part(int count) {
            this.pixels = new int[count];
            this.values = new float[3][count];
        }
    }

    EdgeBand(Mat map, double range, int reach, double sigma) {
        List<Part> parts = IntStream.range(0, (map.rows() + STRIP - 1) / STRIP)
                .parallel()
                .mapToObj(strip -> search(map, strip * STRIP, range, reach, sigma))
                .toList();
        int count = parts.stream().mapToInt(part -> part.pixels.length).sum();
        this.slots = new int[(int) map.total()];
        this.pixels = new int[count];
        this.near = new float[count];
        this.far = new float[count];
        this.smooth = new float[count];
        int next = 0;
        for (Part part : parts) {
            System.arraycopy(part.values[0], 0, near, next, part.pixels.length);
            System.arraycopy(part.values[1], 0, far, next, part.pixels.length);
            System.arraycopy(part.values[2], 0, smooth, next, part.pixels.length);
            for (int pixel : part.pixels) {
                pixels[next++] = pixel;
                slots[pixel] = next;
            }
        }
    }

    private static Part search(Mat whole, int top, double range, int reach, double sigma) {
        try (MatScope mats = new MatScope()) {
            // OpenCV's filters read the rows around a submatrix by themselves. The bend is filtered a second time, from
            // a copy, so the strip needs a margin.
            int first = Math.max(0, top - reach);
            int bottom = Math.min(whole.rows(), top + STRIP);
            Mat map = mats.own(whole.rowRange(first, Math.min(whole.rows(), bottom + reach)));
            Mat box = mats.own(
                    Imgproc.getStructuringElement(Imgproc.MORPH_RECT, new Size(2.0 * reach + 1, 2.0 * reach + 1)));
            Mat near = mats.empty();
            Mat far = mats.empty();
            Mat bend = mats.empty();
            Imgproc.dilate(map, near, box);
            Imgproc.erode(map, far, box);
            Imgproc.blur(map, bend, box.size(), new Point(-1, -1), Core.BORDER_REPLICATE);
            Core.absdiff(map, bend, bend);
            Imgproc.dilate(bend, bend, box);
            Mat step = mats.sum(near, 1, far, -1);
            Mat marked = mats.where(step, Core.CMP_GT, STEP * range);
            Core.addWeighted(bend, 1, step, -BEND, 0, bend);
            Core.bitwise_and(marked, mats.where(bend, Core.CMP_GT, 0), marked);
            Mat smooth = map;
            if (sigma > 0.3) {
                smooth = mats.empty();
                Imgproc.GaussianBlur(map, smooth, new Size(), sigma, sigma, Core.BORDER_REPLICATE);
                // Smoothing would erase thin near objects, such as spokes. The top-hat transform adds them back.
                Mat thin = mats.empty();
                Imgproc.morphologyEx(map, thin, Imgproc.MORPH_TOPHAT, mats.empty());
                Core.add(smooth, thin, smooth);
            }
            return gather(
                    mats.own(marked.rowRange(top - first, bottom - first)),
                    List.of(near, far, smooth),
                    top - first,
                    top);
        }
    }

    private static Part gather(Mat marked, List<Mat> planes, int margin, int top) {
        Part part = new Part(Core.countNonZero(marked));
        int width = marked.cols();
        byte[] marks = new byte[width];
        float[][] rows = new float[planes.size()][width];
        int next = 0;
        for (int y = 0; y < marked.rows() && next < part.pixels.length; y++) {
            marked.get(y, 0, marks);
            for (int plane = 0; plane < rows.length; plane++) {
                planes.get(plane).get(margin + y, 0, rows[plane]);
            }
            for (int x = 0; x < width; x++) {
                if (marks[x] != 0) {
                    for (int plane = 0; plane < rows.length; plane++) {
                        part.values[plane][next] = rows[plane][x];
                    }
                    part.pixels[next++] = (top + y) * width + x;
                }
            }
        }
        return part;
    }
}
