package dev.lensfx.internal.depth.focus;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.reading.DisparityRange;
import dev.lensfx.internal.pixels.Pixels;
import java.util.Arrays;

/**
 * The range of disparity of the thing at a point, by region growing: the region spreads from the point while the depth
 * changes gently, over cells that stand in front of what is to their left and right. The ground and walls do not.
 */
public final class SubjectRange {
    private static final int LONGER_SIDE = 192;

    /** As shares of the map's range: the most from one cell to the next, and from the point to any cell. */
    private static final double GENTLE = 0.035;

    private static final double DEEPEST = 0.3;

    /** By this share of the range, a subject stands before its sides. */
    private static final double STANDS_OUT = 0.08;

    /** The share of its cells at each end of the range that may be strays. */
    private static final double STRAYS = 0.01;

    /** Towards the camera a step may be this large: a nose, a hand or a petal stands out from the rest. */
    private static final double PROTRUDING = 0.1;

    /** Another thing belongs to the subject's group if it has at least this share of the subject's area. */
    private static final double COMPANION_AREA = 0.18;

    /** It also has to lie within this share of the way from the subject to the far end of the map. */
    private static final double COMPANION_GAP = 0.33;

    private final int width;
    private final int height;
    private final float[] cells;
    private final int[] queue;

    private SubjectRange(Image map) {
        double scale = Math.min(1, (double) LONGER_SIDE / Math.max(map.width(), map.height()));
        this.width = (int) Math.ceil(map.width() * scale);
        this.height = (int) Math.ceil(map.height() * scale);
        this.cells = new float[width * height];
        this.queue = new int[cells.length];
        float[] all = (float[]) Pixels.array(map);
        for (int y = 0; y < height; y++) {
            int row = map.width() * (int) ((y + 0.5) * map.height() / height);
            for (int x = 0; x < width; x++) {
                cells[y * width + x] = all[row + (int) ((x + 0.5) * map.width() / width)];
            }
        }
    }

    /** It includes the point's own disparity, and is only that if nothing stands there. */
    public static DisparityRange around(Image map, DisparityRange range, int x, int y) {
        return new SubjectRange(map).find(map, range, x, y, false);
    }

    /** Like {@link #around}, with the things of a similar size and depth that stand beside it. */
    public static DisparityRange ofGroup(Image map, DisparityRange range, int x, int y) {
        return new SubjectRange(map).find(map, range, x, y, true);
    }

    private DisparityRange find(Image map, DisparityRange range, int x, int y, boolean withGroup) {
        float own = map.sample(x, y, 0);
        int start = (int) ((long) y * height / map.height()) * width + (int) ((long) x * width / map.width());
        // The cell's own sample may lie beside a thin thing.
        cells[start] = own;
        boolean[] open = standingOut(STANDS_OUT * range.width());
        int[] region = grow(start, range.width(), open);
        DisparityRange plane = new DisparityRange(own, own);
        if (region.length == 0) {
            return plane;
        }
        DisparityRange subject = rangeOf(region, STRAYS).including(plane);
        DisparityRange group = subject;
        double widestGap = COMPANION_GAP * (subject.middle() - range.far());
        for (int cell = 0; withGroup && cell < cells.length; cell++) {
            int[] other = open[cell] ? grow(cell, range.width(), open) : new int[0];
            if (other.length >= COMPANION_AREA * region.length && isInsideTheFrame(other)) {
                DisparityRange companion = rangeOf(other, 3 * STRAYS);
                boolean close = companion.middle() > subject.far() - widestGap
                        && companion.middle() < subject.near() + widestGap;
                group = close ? group.including(companion) : group;
            }
        }
        return group;
    }

    /**
     * People and animals stand in the frame, or on its lower edge. Trees and walls run out of its top and its sides.
     */
    private boolean isInsideTheFrame(int[] region) {
        int cutOff = 0;
        for (int cell : region) {
            cutOff += cell < width || cell % width == 0 || cell % width == width - 1 ? 1 : 0;
        }
        return cutOff < 0.2 * Math.sqrt(region.length);
    }

    private DisparityRange rangeOf(int[] region, double strays) {
        float[] disparities = new float[region.length];
        for (int index = 0; index < region.length; index++) {
            disparities[index] = cells[region[index]];
        }
        return DisparityRange.bulkOf(disparities, strays);
    }

    /** The cells of one region, which are taken out of those that are {@code open}. */
    private int[] grow(int start, double range, boolean[] open) {
        int count = 0;
        if (open[start]) {
            queue[count++] = start;
            open[start] = false;
        }
        for (int next = 0; next < count; next++) {
            int cell = queue[next];
            int x = cell % width;
            for (int side = 0; side < 4; side++) {
                int other = side == 0
                        ? cell - width
                        : side == 1
                                ? cell + width
                                : side == 2 ? cell - Math.min(x, 1) : cell + Math.min(width - 1 - x, 1);
                if (other >= 0
                        && other < cells.length
                        && open[other]
                        && cells[cell] - cells[other] <= GENTLE * range
                        && cells[other] - cells[cell] <= PROTRUDING * range
                        && Math.abs(cells[other] - cells[start]) <= DEEPEST * range) {
                    open[other] = false;
                    queue[count++] = other;
                }
            }
        }
        return Arrays.copyOf(queue, count);
    }

    /**
     * The cells that lie in front of what is on both sides of them in their row, by at least {@code drop}. A thing that
     * the frame cuts off on one side needs only the other, if the row has a sharp outline.
     */
    private boolean[] standingOut(double drop) {
        boolean[] standing = new boolean[cells.length];
        int[] sides = new int[width];
        boolean[] cutOff = new boolean[width];
        for (int row = 0; row < cells.length; row += width) {
            Arrays.fill(sides, 0);
            Arrays.fill(cutOff, false);
            for (int direction = -1; direction <= 1; direction += 2) {
                float farthest = Float.MAX_VALUE;
                float nearest = -Float.MAX_VALUE;
                for (int x = direction > 0 ? 0 : width - 1; x >= 0 && x < width; x += direction) {
                    float depth = cells[row + x];
                    farthest = depth < farthest ? depth : farthest;
                    nearest = depth > nearest ? depth : nearest;
                    sides[x] += depth - farthest > drop ? 1 : 0;
                    cutOff[x] |= nearest - farthest <= drop;
                }
            }
            boolean hasOutline = false;
            for (int x = 1; x < width; x++) {
                hasOutline |= Math.abs(cells[row + x] - cells[row + x - 1]) > 2 * drop;
            }
            for (int x = 0; x < width; x++) {
                standing[row + x] = sides[x] == 2 || (sides[x] == 1 && cutOff[x] && hasOutline);
            }
        }
        return standing;
    }
}
