package dev.lensfx.internal.device;

import java.util.ArrayList;
import java.util.List;

/**
 * The work-items of one launch. It is rounded up to whole groups, so kernels check their bounds. PoCL compiles a kernel
 * again for each size of group: keep that fixed.
 */
public record NdRange(
        int width, int height, int groupWidth, int groupHeight, int firstColumn, int firstRow, int layers) {
    public NdRange(int width, int height, int groupWidth, int groupHeight) {
        this(width, height, groupWidth, groupHeight, 0, 0, 1);
    }

    /** The same work so many times over, along a third dimension. */
    public NdRange times(int count) {
        return new NdRange(width, height, groupWidth, groupHeight, firstColumn, firstRow, count);
    }

    /**
     * Splits the range into launches of whole groups. Each has at most {@code workItems}, but at least one group in
     * each layer.
     */
    public List<NdRange> bands(long workItems) {
        long groups = Math.max(1, workItems / ((long) groupWidth * groupHeight * layers));
        int across = ceilDiv(width, groupWidth);
        if (groups >= (long) across * ceilDiv(height, groupHeight)) {
            return List.of(this);
        }
        int columns = (int) Math.min(groups, across) * groupWidth;
        int rows = (int) Math.max(1, groups / across) * groupHeight;
        List<NdRange> bands = new ArrayList<>();
        for (int row = 0; row < height; row += rows) {
            for (int column = 0; column < width; column += columns) {
                bands.add(new NdRange(
                        Math.min(columns, width - column),
                        Math.min(rows, height - row),
                        groupWidth,
                        groupHeight,
                        firstColumn + column,
                        firstRow + row,
                        layers));
            }
        }
        return bands;
    }

    /** The same work in groups of at most so many work-items, and so many rows. */
    NdRange within(int workItems, int rows) {
        int across = groupWidth;
        int down = groupHeight;
        while (down > 1 && (down > rows || across * down > workItems)) {
            down /= 2;
        }
        while (across > workItems) {
            across /= 2;
        }
        return new NdRange(width, height, across, down, firstColumn, firstRow, layers);
    }

    /** With those that fill the last groups. */
    public long workItems() {
        long[] size = globalSize();
        return size[0] * size[1] * size[2];
    }

    long[] offset() {
        return new long[] {firstColumn, firstRow, 0};
    }

    long[] globalSize() {
        return new long[] {
            (long) ceilDiv(width, groupWidth) * groupWidth, (long) ceilDiv(height, groupHeight) * groupHeight, layers
        };
    }

    long[] localSize() {
        return new long[] {groupWidth, groupHeight, 1};
    }

    /** How many parts of the given size it takes to cover a length. */
    public static int ceilDiv(int length, int size) {
        return (length + size - 1) / size;
    }
}
