package dev.lensfx.internal.effects;

import dev.lensfx.effect.Dilation;
import dev.lensfx.internal.device.ConstantTable;
import dev.lensfx.internal.device.NdRange;
import java.nio.Buffer;
import java.nio.IntBuffer;

/** Covers the taps of a dilation with spans of 2^level taps, as kernels/common/dilation.cl reads them. */
record DilationSpans(Dilation.Footprint footprint, int size, double separation) implements ConstantTable {
    /** Pixels between the taps of a span. */
    int step() {
        return (int) Math.max(1, separation);
    }

    int reach() {
        return offset(size);
    }

    /** The longest spans cover a quarter of a row: reading a few more is cheaper than halving a long one. */
    int levels() {
        return evenlySpaced() ? Math.max(1, level(taps(size)) - 1) : 1;
    }

    int count() {
        int count = 0;
        for (int row = -size; row <= size; row++) {
            int half = halfWidth(row);
            count += evenlySpaced() ? NdRange.ceilDiv(taps(half), 1 << levelOf(half)) : 2 * half + 1;
        }
        return count;
    }

    @Override
    public Buffer values() {
        IntBuffer spans = IntBuffer.allocate(3 * count());
        for (int row = -size; row <= size; row++) {
            int half = halfWidth(row);
            if (evenlySpaced()) {
                int length = 1 << levelOf(half);
                for (int first = 0; first < taps(half); first += length) {
                    spans.put(step() * Math.min(first, taps(half) - length) - offset(half))
                            .put(offset(row))
                            .put(levelOf(half));
                }
            } else {
                for (int column = -half; column <= half; column++) {
                    spans.put(offset(column)).put(offset(row)).put(0);
                }
            }
        }
        return spans.rewind();
    }

    private int levelOf(int halfWidth) {
        return Math.min(levels() - 1, level(taps(halfWidth)));
    }

    /** A fractional separation above 1 rounds to uneven gaps, and each tap is then a span of its own. */
    private boolean evenlySpaced() {
        return separation <= 1 || separation == Math.rint(separation);
    }

    private int taps(int halfWidth) {
        return 2 * offset(halfWidth) / step() + 1;
    }

    private static int level(int taps) {
        return 31 - Integer.numberOfLeadingZeros(taps);
    }

    /** Halves round away from the centre, so that the shape stays symmetric. */
    private int offset(int index) {
        return Integer.signum(index) * (int) Math.round(Math.abs(index) * separation);
    }

    private int halfWidth(int row) {
        return switch (footprint) {
            case RECT -> size;
            case DIAMOND -> size - Math.abs(row);
            case CIRCLE -> (int) Math.sqrt(size * size - row * row);
        };
    }
}
