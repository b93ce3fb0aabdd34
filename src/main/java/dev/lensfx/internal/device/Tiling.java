package dev.lensfx.internal.device;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.system.Text;
import java.util.ArrayList;
import java.util.List;

/** Cuts a picture that exceeds a device's limits into overlapping tiles. */
final class Tiling {
    /** The most that one pixel takes in a single allocation. */
    private static final int ALLOCATION_BYTES_PER_PIXEL = 64;

    /**
     * Larger tiles only cost memory, unless the overlap is wide. The image set gets twice this: a GPU has memory of its
     * own, and its launches cost more.
     */
    private static final long PREFERRED_BYTES = 512L << 20;

    /**
     * What the effects need of a tile.
     *
     * @param reach pixels of overlap
     * @param alignment of its corner
     * @param padding pixels by which frames may exceed it on each side
     * @param bytesPerPixel in all allocations together
     * @param once whether no further picture will use the same memory
     */
    record Requirements(long reach, int alignment, int padding, long bytesPerPixel, boolean once) {}
    /** Kernels index their planes with ints. */
    private static final long MOST_PIXELS = 1L << 27;
    /** A work-item of the vector set walks a whole line, within llvmpipe's limit on loops. */
    private static final int LONGEST_LINE = 16384;

    /** {@code rendered} is {@code kept} and the overlap around it. */
    record Tile(Region rendered, Region kept) {}

    /**
     * Along one axis, {@code count} tiles start {@code step} pixels apart. The outer two need an overlap on one side
     * only.
     */
    private record AxisSplit(int length, int count, int step, int overlap) {
        static AxisSplit into(int parts, int length, int overlap, int alignment) {
            int inner = length - 2 * overlap;
            if (parts == 1 || inner <= 0) {
                return new AxisSplit(length, 1, length, overlap);
            }
            int step = NdRange.ceilDiv(NdRange.ceilDiv(inner, parts), alignment) * alignment;
            return new AxisSplit(length, NdRange.ceilDiv(inner, step), step, overlap);
        }

        int keptStart(int index) {
            return index == 0 ? 0 : index == count ? length : start(index) + overlap;
        }

        int keptSize(int index) {
            return keptStart(index + 1) - keptStart(index);
        }

        int start(int index) {
            return index * step;
        }

        int size() {
            return size(0);
        }

        int size(int index) {
            return Math.min(step + 2 * overlap, length - start(index));
        }
    }

    private Tiling() {}

    /** Like {@link #of}, for a part of the picture. The tiles keep that part only, and render the overlap around it. */
    static List<Tile> covering(
            Region part, Region whole, Requirements need, DeviceLimits limits, boolean usesImages, long mostPixels) {
        int alignment = need.alignment();
        int reach = (int) Math.min(need.reach(), 1 << 28);
        int left = Math.max(0, part.x() - reach) / alignment * alignment;
        int top = Math.max(0, part.y() - reach) / alignment * alignment;
        int right = Math.min(whole.width(), NdRange.ceilDiv(part.x() + part.width() + reach, alignment) * alignment);
        int bottom = Math.min(whole.height(), NdRange.ceilDiv(part.y() + part.height() + reach, alignment) * alignment);
        List<Tile> tiles = new ArrayList<>();
        for (Tile tile : of(right - left, bottom - top, need, limits, usesImages, mostPixels)) {
            Region kept = tile.kept().moved(left, top).within(part);
            if (kept.width() > 0 && kept.height() > 0) {
                tiles.add(new Tile(tile.rendered().moved(left, top), kept));
            }
        }
        return tiles;
    }

    /** The tiles that render the fewest pixels, of at most {@code mostPixels} each. */
    static List<Tile> of(
            int width, int height, Requirements need, DeviceLimits limits, boolean usesImages, long mostPixels) {
        int alignment = need.alignment();
        int overlap = NdRange.ceilDiv((int) Math.min(need.reach(), 1 << 28), alignment) * alignment;
        int padding = 2 * need.padding();
        int side = (usesImages ? Math.min(limits.imageSide(), LONGEST_LINE) : LONGEST_LINE) - padding;
        long allowed = Math.min(
                limits.allocationBytes() / ALLOCATION_BYTES_PER_PIXEL, limits.memoryBytes() / need.bytesPerPixel());
        long unsplit = (usesImages ? 2 : 1) * PREFERRED_BYTES / need.bytesPerPixel();
        // Fresh memory costs a CPU more than the overlap of a few more tiles, if it has to split the picture anyway or
        // will not use the memory again.
        boolean splits = need.once() || (long) PlaneLayout.padded(width + padding) * (height + padding) > unsplit;
        long preferred =
                Math.max(splits && !usesImages ? 2 * unsplit / 3 : unsplit, 24L * overlap * Math.min(overlap, 1 << 16));
        long pixels = Math.min(Math.min(allowed, preferred), Math.min(MOST_PIXELS, mostPixels));
        AxisSplit bestAcross = null;
        AxisSplit bestDown = null;
        long leastWork = Long.MAX_VALUE;
        for (int columns = 1; columns <= NdRange.ceilDiv(width, alignment); columns++) {
            AxisSplit across = AxisSplit.into(columns, width, overlap, alignment);
            long tallest = Math.min(side, pixels / PlaneLayout.padded(across.size() + padding) - padding);
            long step = (tallest - 2L * overlap) / alignment * alignment;
            if (across.size() <= side && (height <= tallest || step > 0)) {
                AxisSplit down = AxisSplit.into(
                        height <= tallest ? 1 : NdRange.ceilDiv(height - 2 * overlap, (int) step),
                        height,
                        overlap,
                        alignment);
                long work = (long) across.count() * across.size() * down.count() * down.size();
                if (work < leastWork) {
                    leastWork = work;
                    bestAcross = across;
                    bestDown = down;
                }
            }
        }
        if (bestAcross == null || bestDown == null) {
            throw new LensFxException("a picture of " + Text.size(width, height)
                    + " does not fit the device, and a blur" + " that reaches " + need.reach()
                    + " pixels is too wide for tiles. Use a smaller radius or another device.");
        }
        return tiles(bestAcross, bestDown);
    }

    private static List<Tile> tiles(AxisSplit across, AxisSplit down) {
        List<Tile> tiles = new ArrayList<>();
        for (int row = 0; row < down.count(); row++) {
            for (int column = 0; column < across.count(); column++) {
                tiles.add(new Tile(
                        new Region(across.start(column), down.start(row), across.size(column), down.size(row)),
                        new Region(
                                across.keptStart(column),
                                down.keptStart(row),
                                across.keptSize(column),
                                down.keptSize(row))));
            }
        }
        return tiles;
    }
}
