package dev.lensfx.internal.opencl;

import java.util.ArrayList;
import java.util.List;

/**
 * The work-items of one launch. It is rounded up to whole groups, so kernels check their bounds. PoCL compiles a kernel
 * again for each size of group: keep that fixed.
 */
public record Grid(int width, int height, int groupWidth, int groupHeight, int firstRow, int layers) {
    public Grid(int width, int height, int groupWidth, int groupHeight) {
        this(width, height, groupWidth, groupHeight, 0, 1);
    }

    /** The same work so many times over, along a third dimension. */
    public Grid times(int count) {
        return new Grid(width, height, groupWidth, groupHeight, firstRow, count);
    }

    /** The same work as launches of whole groups, each of about {@code workItems} or one row of groups. */
    public List<Grid> bands(long workItems) {
        int rows = (int) Math.max(1, Math.min(height, workItems / width) / groupHeight) * groupHeight;
        if (workItems / width >= height) {
            return List.of(this);
        }
        List<Grid> bands = new ArrayList<>();
        for (int row = 0; row < height; row += rows) {
            bands.add(new Grid(width, Math.min(rows, height - row), groupWidth, groupHeight, firstRow + row, layers));
        }
        return bands;
    }

    /** The same work in groups that a device allows. */
    Grid within(int workGroupLimit) {
        if (groupWidth * groupHeight <= workGroupLimit) {
            return this;
        }
        Grid halved = groupHeight > 1
                ? new Grid(width, height, groupWidth, groupHeight / 2, firstRow, layers)
                : new Grid(width, height, groupWidth / 2, 1, firstRow, layers);
        return halved.within(workGroupLimit);
    }

    long[] offset() {
        return new long[] {0, firstRow, 0};
    }

    long[] globalSize() {
        return new long[] {
            (long) parts(width, groupWidth) * groupWidth, (long) parts(height, groupHeight) * groupHeight, layers
        };
    }

    long[] localSize() {
        return new long[] {groupWidth, groupHeight, 1};
    }

    /** How many parts of the given size it takes to cover a length. */
    public static int parts(int length, int size) {
        return (length + size - 1) / size;
    }
}
