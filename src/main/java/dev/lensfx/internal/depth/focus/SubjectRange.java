package dev.lensfx.internal.depth.focus;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.reading.DisparityRange;
import dev.lensfx.internal.pixels.Pixels;
import java.util.Arrays;

/**
 * The range of depth of the thing at a point. It grows from there as far as the depth changes gently and stands before
 * what is on both sides of it, which the ground and walls do not.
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

    private final int width;
    private final int height;
    private final float[] cells;

    private SubjectRange(Image map) {
        double scale = Math.min(1, (double) LONGER_SIDE / Math.max(map.width(), map.height()));
        this.width = (int) Math.ceil(map.width() * scale);
        this.height = (int) Math.ceil(map.height() * scale);
        this.cells = new float[width * height];
        float[] all = (float[]) Pixels.array(map);
        for (int y = 0; y < height; y++) {
            int row = map.width() * (int) ((y + 0.5) * map.height() / height);
            for (int x = 0; x < width; x++) {
                cells[y * width + x] = all[row + (int) ((x + 0.5) * map.width() / width)];
            }
        }
    }

    /** It includes the point's own depth, and is only that if nothing stands there. */
    public static DisparityRange around(Image map, DisparityRange range, int x, int y) {
        SubjectRange subject = new SubjectRange(map);
        float own = map.sample(x, y, 0);
        int start = (int) ((long) y * subject.height / map.height()) * subject.width
                + (int) ((long) x * subject.width / map.width());
        // The cell's own sample may lie beside a thin thing.
        subject.cells[start] = own;
        float[] depths = subject.grow(start, range.width());
        DisparityRange plane = new DisparityRange(own, own);
        return depths.length == 0
                ? plane
                : DisparityRange.bulkOf(depths, STRAYS).including(plane);
    }

    private float[] grow(int start, double range) {
        boolean[] open = standingOut(STANDS_OUT * range);
        int[] queue = new int[cells.length];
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
                        && Math.abs(cells[other] - cells[cell]) <= GENTLE * range
                        && Math.abs(cells[other] - cells[start]) <= DEEPEST * range) {
                    open[other] = false;
                    queue[count++] = other;
                }
            }
        }
        float[] depths = new float[count];
        for (int index = 0; index < count; index++) {
            depths[index] = cells[queue[index]];
        }
        return depths;
    }

    /** On each side, the row must fall back by so much, or end with the thing still before the other side. */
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
