package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Gives a spoke, a rein or a wire one depth along its length. A network mixes that depth with the background's, so the
 * map has the thing as a faint, wide ridge. The finer it is in the photo, and the softer the map, the farther it
 * may have faded. A pole that is several cells wide really stands where the map has it.
 */
final class ThinThings {
    /** A lower ridge, as a share of the map's range, is noise. */
    private static final double LEAST_RIDGE = 0.05;

    /** Any ridge may have faded by this factor. */
    private static final double LEAST_FADE = 1.5;

    /** A fine one may have faded by this much more, for each cell by which the map's edges are wider than it. */
    private static final double FADE_PER_CELL = 3;

    /** A thing is fine up to this many cells, which is what a top-hat of reach 1 finds. */
    private static final double FINE = 2;

    /** A thin thing fills at least this share of a window that is four edges wide. */
    private static final double LEAST_AREA = 0.03;

    private final int width;
    private final float least;
    private final byte[] onRidge;

    /** For each cell: the depth behind the ridge, that of its crest, and the nearest from which it could have faded. */
    private final float[] behind;

    private final float[] crests;
    private final float[] ceilings;

    /** The nearest body around each cell, and on a ridge the depth that it gets. */
    private final float[] depths;

    /**
     * @param moved {@code rough} after {@link OutlineNetwork}
     * @param edgeWidth in cells
     */
    ThinThings(Image rough, Image moved, DisparityRange range, double edgeWidth) {
        int reach = (int) Math.ceil(edgeWidth);
        this.width = rough.width();
        this.least = (float) (LEAST_RIDGE * range.width());
        try (MatScope mats = new MatScope()) {
            Mat wide = mats.of(rough);
            Mat opened = filtered(mats, wide, Imgproc.MORPH_OPEN, reach);
            Mat wideArea = mats.sum(wide, 1, opened, -1);
            Mat ridges = mats.where(wideArea, Core.CMP_GT, least);
            Mat narrowArea = filtered(mats, mats.of(moved), Imgproc.MORPH_TOPHAT, reach);
            Mat floor = mats.sum(mats.of(moved), 1, narrowArea, -1);
            Mat fineArea = filtered(mats, mats.of(moved), Imgproc.MORPH_TOPHAT, 1);
            Mat elsewhere = mats.not(ridges);
            for (Mat area : List.of(wideArea, narrowArea, fineArea)) {
                area.setTo(Scalar.all(0), elsewhere);
                Imgproc.blur(area, area, new Size(4.0 * reach + 1, 4.0 * reach + 1));
            }
            Mat fineShare = mats.divide(fineArea, mats.floats(narrowArea, 1, least / 50));
            Mat mostFaded = mats.floats(fineShare, FADE_PER_CELL * (edgeWidth - FINE), LEAST_FADE);
            Mat tops = filtered(mats, wide, Imgproc.MORPH_DILATE, reach);
            Mat height = mats.sum(tops, 1, floor, -1);
            // A bump in fur is no thing of its own.
            Mat length = mats.sum(wideArea, 1, height, -LEAST_AREA);
            Core.bitwise_and(ridges, mats.where(length, Core.CMP_GT, 0), ridges);
            this.onRidge = MatScope.toBytes(ridges);
            this.behind = MatScope.toFloats(floor);
            this.crests = MatScope.toFloats(tops);
            this.ceilings = MatScope.toFloats(mats.sum(floor, 1, mats.multiply(height, mostFaded), 1));
            Mat bodies = filtered(mats, floor, Imgproc.MORPH_DILATE, reach + 1);
            // A body's soft edge passes through every depth, and none of those is one to hang from.
            Mat onEdge = mats.sum(filtered(mats, bodies, Imgproc.MORPH_DILATE, 2), 1, bodies, -1);
            bodies.setTo(Scalar.all(range.far()), mats.where(onEdge, Core.CMP_GT, least));
            this.depths = MatScope.toFloats(bodies);
        }
        spread();
    }

    /**
     * Carries each body's depth along the ridges that touch it. A ridge that hangs from nothing gets its own mean
     * depth. So a ridge changes in one piece, and never in dashes.
     */
    private void spread() {
        byte[] open = onRidge.clone();
        int[] ridges = IntStream.range(0, open.length).filter(this::isAt).toArray();
        int[] piece = new int[ridges.length];
        for (int seed : nearestFirst(Arrays.stream(ridges).filter(at -> fits(depths[at], at)), depths)) {
            float body = depths[seed];
            for (int index = flood(seed, body, open, piece) - 1; index >= 0; index--) {
                depths[piece[index]] = Math.max(body, crests[piece[index]]);
            }
        }
        for (int seed : nearestFirst(Arrays.stream(ridges).filter(at -> open[at] != 0), crests)) {
            int count = flood(seed, crests[seed], open, piece);
            double sum = 0;
            for (int index = 0; index < count; index++) {
                sum += crests[piece[index]];
            }
            for (int index = 0; index < count; index++) {
                depths[piece[index]] = Math.max((float) (sum / count), behind[piece[index]] + least);
            }
        }
    }

    /** Sorts numbers that have the depth in their high bits and the cell in their low ones. */
    private int[] nearestFirst(IntStream cells, float[] by) {
        return cells.mapToLong(at -> (long) (-1000 * by[at] / least) << 32 | at)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray();
    }

    /** Collects and closes the open cells that are joined to a seed, and could have faded from this depth. */
    private int flood(int seed, float depth, byte[] open, int[] piece) {
        int count = open[seed] == 0 ? 0 : 1;
        piece[0] = seed;
        open[seed] = 0;
        for (int next = 0; next < count; next++) {
            for (int side = 0; side < 9; side++) {
                int x = piece[next] % width + side % 3 - 1;
                int other = piece[next] + (side / 3 - 1) * width + side % 3 - 1;
                boolean inside = x >= 0 && x < width && other >= 0 && other < open.length;
                if (inside && open[other] != 0 && fits(depth, other)) {
                    open[other] = 0;
                    piece[count++] = other;
                }
            }
        }
        return count;
    }

    private boolean fits(float depth, int at) {
        return depth > crests[at] - least && depth > behind[at] + least && depth <= ceilings[at];
    }

    boolean isAt(int cell) {
        return onRidge[cell] != 0;
    }

    /** Of the thing at a cell. */
    float depthAt(int cell) {
        return depths[cell];
    }

    /** The value that the map has where the thing covers a cell wholly. */
    float crestAt(int cell) {
        return crests[cell];
    }

    private static Mat filtered(MatScope mats, Mat map, int operation, int reach) {
        Mat result = mats.empty();
        Imgproc.morphologyEx(map, result, operation, mats.empty(), new Point(-1, -1), reach);
        return result;
    }
}
