package dev.lensfx.effect;

import dev.lensfx.opencl.Table;
import java.nio.Buffer;
import java.nio.FloatBuffer;

/** Covers the taps of a dilation with spans of 2^level taps, as kernels/common/dilation.cl reads them. */
record DilationSpans(Dilation.Footprint footprint, int size, double separation) implements Table {
    /** Pixels between the taps of a span. */
    int step() {
        return (int) Math.max(1, separation);
    }

    int reach() {
        return offset(size);
    }

    int levels() {
        return evenlySpaced() ? level(taps(size)) + 1 : 1;
    }

    int count() {
        int count = 0;
        for (int row = -size; row <= size; row++) {
            count += evenlySpaced() ? 2 : 2 * halfWidth(row) + 1;
        }
        return count;
    }

    @Override
    public Buffer values() {
        FloatBuffer spans = FloatBuffer.allocate(3 * count());
        for (int row = -size; row <= size; row++) {
            int half = halfWidth(row);
            if (evenlySpaced()) {
                int level = level(taps(half));
                spans.put(-offset(half)).put(offset(row)).put(level);
                spans.put(offset(half) - step() * ((1 << level) - 1))
                        .put(offset(row))
                        .put(level);
            } else {
                for (int column = -half; column <= half; column++) {
                    spans.put(offset(column)).put(offset(row)).put(0);
                }
            }
        }
        return spans.rewind();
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
