package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.ScalarField;
import java.util.Arrays;
import java.util.Optional;

/**
 * Finds the range of disparity of the object at a point, by region growing on a reduced copy of the map. The region
 * spreads from the point while the depth changes gently. It takes only cells that stand in front of what is to their
 * left and right, which keeps it off the ground and walls.
 */
final class SubjectRange {
    private static final int LONGER_SIDE = 192;

    /** The largest step away from the camera between neighbouring cells of a region, as a share of the map's range. */
    private static final double MAX_STEP_AWAY = 0.035;

    /** The largest difference between a region's seed and any of its cells, as a share of the map's range. */
    private static final double MAX_DEPTH = 0.3;

    /** A subject is nearer than what is beside it by at least this share of the map's range. */
    private static final double MIN_PROMINENCE = 0.08;

    /** The share of a region's cells that are dropped as outliers at each end of its range. */
    private static final double OUTLIERS = 0.01;

    /**
     * The largest step towards the camera. It is larger than the step away, since a nose, a hand or a petal protrudes.
     */
    private static final double MAX_STEP_NEARER = 0.1;

    /** A subject continues behind a pole or a branch of up to this many cells, if its depth is the same beyond. */
    private static final int WIDEST_OCCLUDER = 12;

    /** Another thing belongs to the subject's group if it has at least this share of the subject's area. */
    private static final double COMPANION_AREA = 0.18;

    /**
     * Its middle must also lie close behind the subject's middle, or close in front of its nearest part: within this
     * share of the disparity between the subject and the far end of the map.
     */
    private static final double COMPANION_GAP = 0.25;

    private static final int[][] SIDES = {{0, -1}, {0, 1}, {-1, 0}, {1, 0}};

    private final int width;
    private final int height;
    private final float[] cells;
    private final int[] queue;

    private SubjectRange(ScalarField map) {
        double scale = Math.min(1, (double) LONGER_SIDE / Math.max(map.width(), map.height()));
        this.width = (int) Math.ceil(map.width() * scale);
        this.height = (int) Math.ceil(map.height() * scale);
        this.cells = (float[]) Pixels.array(map.resized(width, height));
        this.queue = new int[cells.length];
    }

    /**
     * The object at a pixel. Its range includes the pixel's own disparity. Empty if no object stands out there.
     *
     * @param withGroup also takes the things of a similar size and depth that stand beside it
     */
    static Optional<SubjectFootprint> at(DisparityMap map, int x, int y, boolean withGroup) {
        return new SubjectRange(map.field()).find(map.field(), map.range(), x, y, withGroup);
    }

    private Optional<SubjectFootprint> find(ScalarField map, DisparityRange range, int x, int y, boolean withGroup) {
        float own = map.at(x, y);
        int start = (int) ((long) y * height / map.height()) * width + (int) ((long) x * width / map.width());
        // The cell was sampled at its centre, which may miss a thin object at the point.
        cells[start] = own;
        boolean[] open = standingOut(MIN_PROMINENCE * range.width());
        int[] region = grow(start, range.width(), open, WIDEST_OCCLUDER);
        if (region.length == 0) {
            return Optional.empty();
        }
        DisparityRange subject = rangeOf(region, OUTLIERS).including(new DisparityRange(own, own));
        DisparityRange group = subject;
        byte[] outside = new byte[cells.length];
        Arrays.fill(outside, (byte) 1);
        Arrays.stream(region).forEach(cell -> outside[cell] = 0);
        double widestGap = COMPANION_GAP * (subject.middle() - range.far());
        for (int cell = 0; withGroup && cell < cells.length; cell++) {
            int[] other = open[cell] ? grow(cell, range.width(), open, 0) : new int[0];
            if (other.length >= COMPANION_AREA * region.length && isInsideTheFrame(other)) {
                DisparityRange companion = rangeOf(other, 3 * OUTLIERS);
                if (companion.middle() > subject.middle() - widestGap
                        && companion.middle() < subject.near() + widestGap) {
                    group = group.including(companion);
                    Arrays.stream(other).forEach(member -> outside[member] = 0);
                }
            }
        }
        double median = rangeOf(region, 0.5).middle();
        return Optional.of(SubjectFootprint.of(Image.of(width, height, 1, outside), group, median));
    }

    /**
     * Whether a region barely touches the top and the sides of the frame. People and animals stand inside the frame or
     * on its lower edge, while trees and walls run out of it.
     */
    private boolean isInsideTheFrame(int[] region) {
        int cutOff = 0;
        for (int cell : region) {
            cutOff += cell < width || cell % width == 0 || cell % width == width - 1 ? 1 : 0;
        }
        return cutOff < 0.2 * Math.sqrt(region.length);
    }

    private DisparityRange rangeOf(int[] region, double outliers) {
        float[] disparities = new float[region.length];
        for (int index = 0; index < region.length; index++) {
            disparities[index] = cells[region[index]];
        }
        return DisparityRange.bulkOf(disparities, outliers);
    }

    /**
     * Grows a region from a seed by breadth-first search, and returns its cells. They are cleared in {@code open}, so
     * that no cell joins two regions.
     *
     * @param gap it passes behind this many nearer cells in a line
     */
    private int[] grow(int start, double range, boolean[] open, int gap) {
        int count = 0;
        if (open[start]) {
            queue[count++] = start;
            open[start] = false;
        }
        for (int next = 0; next < count; next++) {
            int cell = queue[next];
            for (int[] side : SIDES) {
                for (int steps = 1; steps <= 1 + gap; steps++) {
                    int x = cell % width + steps * side[0];
                    int y = cell / width + steps * side[1];
                    if (x < 0 || x >= width || y < 0 || y >= height) {
                        break;
                    }
                    int other = y * width + x;
                    double nearer = cells[other] - cells[cell];
                    if (open[other]
                            && nearer >= -MAX_STEP_AWAY * range
                            && nearer <= (steps == 1 ? MAX_STEP_NEARER : MAX_STEP_AWAY) * range
                            && Math.abs(cells[other] - cells[start]) <= MAX_DEPTH * range) {
                        open[other] = false;
                        queue[count++] = other;
                    }
                    if (nearer <= MAX_STEP_AWAY * range) {
                        break;
                    }
                }
            }
        }
        return Arrays.copyOf(queue, count);
    }

    /**
     * Marks the cells that are nearer, by more than {@code drop}, than something on each side of them in their row. An
     * object that the frame cuts off has only one side. That is enough if the row has a sharp step in depth, which a
     * slanted wall has not.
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
