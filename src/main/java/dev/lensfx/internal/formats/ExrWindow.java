package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.system.ByteSlice;
import java.util.List;
import java.util.stream.LongStream;
import org.opencv.core.Rect;

/** A rectangle of pixels in an EXR file's coordinates, which may be negative. */
record ExrWindow(long x, long y, long width, long height) {
    private static final int BAND_ROWS = 64;

    /** From a {@code box2i}, which holds the first and the last pixel. */
    static ExrWindow of(ByteSlice box) {
        return new ExrWindow(box.s32(0), box.s32(4), 1L + box.s32(8) - box.s32(0), 1L + box.s32(12) - box.s32(4));
    }

    byte[] toBox() {
        return ByteSink.littleEndian()
                .u32(x)
                .u32(y)
                .u32(right() - 1)
                .u32(bottom() - 1)
                .toByteArray();
    }

    /** Just past the last column. */
    long right() {
        return x + width;
    }

    /** Just past the last row. */
    long bottom() {
        return y + height;
    }

    boolean isEmpty() {
        return width <= 0 || height <= 0;
    }

    boolean contains(ExrWindow other) {
        return other.x >= x && other.y >= y && other.right() <= right() && other.bottom() <= bottom();
    }

    ExrWindow intersection(ExrWindow other) {
        long left = Math.max(x, other.x);
        long top = Math.max(y, other.y);
        return new ExrWindow(
                left, top, Math.min(right(), other.right()) - left, Math.min(bottom(), other.bottom()) - top);
    }

    /** Its part of so many rows. */
    ExrWindow rows(long top, long count) {
        return new ExrWindow(x, top, width, count).intersection(this);
    }

    /** The smallest window that contains both. */
    ExrWindow union(ExrWindow other) {
        long left = Math.min(x, other.x);
        long top = Math.min(y, other.y);
        return new ExrWindow(
                left, top, Math.max(right(), other.right()) - left, Math.max(bottom(), other.bottom()) - top);
    }

    /** Where it lies in a matrix that covers {@code outer}. */
    Rect in(ExrWindow outer) {
        return new Rect((int) (x - outer.x), (int) (y - outer.y), (int) width, (int) height);
    }

    /** From the top. Their height is a multiple of a chunk's and that of the usual tile, so few are unpacked twice. */
    List<ExrWindow> bands() {
        return LongStream.iterate(y, top -> !isEmpty() && top < bottom(), top -> top + BAND_ROWS)
                .mapToObj(top -> rows(top, BAND_ROWS))
                .toList();
    }
}
