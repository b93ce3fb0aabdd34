package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Pixels;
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
 * The cells of a disparity map that lie on a soft edge. There the map differs from its local mean, which a slope does
 * not, however steep.
 */
final class SoftEdgeBand {
    /** A cell is on an edge if the map differs from its local mean by this share of the step. */
    private static final double BEND = 0.02;

    /** A flat patch with a smaller bounding box than this, in squared edge widths, joins the band. */
    private static final double SMALLEST_SURFACE = 0.7;

    final int width;
    final double leastStep;

    /** The rough map, and what {@link OutlineNetwork} has made of it. */
    final float[] map;

    final float[] repaired;

    /** For each cell, -1 in the band and 0 outside. */
    final byte[] marks;

    /** The indices of the band's cells, in ascending order. */
    final int[] cells;

    /** Those of them that touch a surface, and some more on the map's border. */
    final int[] rim;

    /** The rough map's maximum and the repaired map's minimum, within one edge width of each cell. */
    final float[] highest;

    final float[] lowest;

    /** How much the rough map changes within one edge width. That is the whole step, unless the edge is vague there. */
    final float[] rises;

    /**
     * @param moved the map after {@link OutlineNetwork}
     * @param leastStep in disparity; smaller ones are no edges
     * @param edgeWidth in cells
     */
    SoftEdgeBand(Image disparity, Image moved, double leastStep, double edgeWidth) {
        this.width = disparity.width();
        this.leastStep = leastStep;
        this.map = floatsOf(disparity);
        this.repaired = floatsOf(moved);
        int reach = (int) Math.ceil(edgeWidth);
        Point centre = new Point(-1, -1);
        try (MatScope mats = new MatScope()) {
            Mat values = mats.of(disparity);
            Mat narrow = mats.of(moved);
            Mat high = mats.empty();
            Mat low = mats.empty();
            Mat bend = mats.empty();
            Imgproc.GaussianBlur(values, bend, new Size(), edgeWidth / 3, edgeWidth / 3, Core.BORDER_REPLICATE);
            Imgproc.dilate(values, high, mats.empty(), centre, reach);
            Imgproc.erode(narrow, low, mats.empty(), centre, reach);
            Mat rise = mats.empty();
            Imgproc.morphologyEx(values, rise, Imgproc.MORPH_GRADIENT, mats.empty(), centre, reach);
            this.rises = MatScope.toFloats(rise);
            this.highest = MatScope.toFloats(high);
            this.lowest = MatScope.toFloats(low);
            Core.absdiff(values, bend, bend);
            // The middle of an edge is straight, so it equals its local mean. Dilation closes that gap in the band.
            Imgproc.dilate(bend, bend, mats.empty());
            Mat step = mats.sum(high, 1, low, -1);
            Core.addWeighted(bend, 1, step, -BEND, 0, bend);
            Mat marked = mats.where(step, Core.CMP_GT, leastStep);
            Core.bitwise_and(marked, mats.where(bend, Core.CMP_GT, 0), marked);
            // Where an edge is far wider than most, only the network has seen that it is one.
            Mat change = mats.abs(mats.sum(values, 1, narrow, -1));
            Imgproc.dilate(change, change, mats.empty(), centre, 2);
            Core.bitwise_or(marked, mats.where(change, Core.CMP_GT, leastStep), marked);
            fillSmallHoles(mats, marked, SMALLEST_SURFACE * edgeWidth * edgeWidth);
            // A narrow shelf that the network has left level and in its place is a surface.
            Mat uneven = mats.empty();
            Imgproc.morphologyEx(narrow, uneven, Imgproc.MORPH_GRADIENT, mats.empty(), centre, 2);
            Core.max(uneven, mats.abs(mats.sum(values, 1, narrow, -1)), uneven);
            Core.bitwise_and(marked, mats.where(uneven, Core.CMP_GT, leastStep), marked);
            this.marks = MatScope.toBytes(marked);
            this.cells = indicesOf(marks, Core.countNonZero(marked));
        }
        this.rim = rimOf(cells, marks, width);
    }

    private static float[] floatsOf(Image plane) {
        return (float[]) Pixels.array(plane);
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

    private static int[] indicesOf(byte[] marks, int count) {
        int[] indices = new int[count];
        for (int at = 0, found = 0; found < count; at++) {
            indices[found] = at;
            found -= marks[at];
        }
        return indices;
    }

    private static int[] rimOf(int[] cells, byte[] marks, int width) {
        int[] rim = new int[cells.length];
        int count = 0;
        for (int at : cells) {
            if (at < width
                    || at + width >= marks.length
                    || (marks[at - 1] & marks[at + 1] & marks[at - width] & marks[at + width]) == 0) {
                rim[count++] = at;
            }
        }
        return Arrays.copyOf(rim, count);
    }
}
