package dev.lensfx.effect;

import dev.lensfx.internal.Internal;
import dev.lensfx.internal.Setting;
import dev.lensfx.opencl.Grid;
import dev.lensfx.opencl.Memory;

/** Grows bright things: each pixel takes the whole colour of the brightest one near it. Alpha stays as it is. */
public final class Dilation extends Effect {
    @Internal
    public static final Setting SIZE = Setting.whole("size", "TAPS", 0, 512, 5, "taps on each side of a pixel");

    @Internal
    public static final Setting SEPARATION = Setting.real("separation", "PIXELS", 0, 32, 1, "between two taps");

    @Internal
    public static final Setting MIN_THRESHOLD =
            Setting.real("min-threshold", "LUMA", 0, 1e6, 0.1, "what is darker does not grow");

    @Internal
    public static final Setting MAX_THRESHOLD =
            Setting.real("max-threshold", "LUMA", 0, 1e6, 0.3, "what is brighter grows at full strength");

    private static final int SPANS_PER_LAUNCH = 4096;
    /** Rows that one work-item searches, which shares the cost of reading each span. */
    private static final int ROWS = 4;

    /** The shape into which a point grows. */
    public enum Footprint {
        /** A square. */
        RECT,
        /** A square on its corner. */
        DIAMOND,
        /** A disc. */
        CIRCLE
    }

    private final DilationSpans spans;
    private final double minThreshold;
    private final double maxThreshold;

    private Dilation(DilationSpans spans, double minThreshold, double maxThreshold) {
        this.spans = spans;
        this.minThreshold = minThreshold;
        this.maxThreshold = maxThreshold;
    }

    /** A circle with this many taps on each side of its centre, one pixel apart. */
    public static Dilation of(int size) {
        DilationSpans spans = new DilationSpans(Footprint.CIRCLE, SIZE.check(size), SEPARATION.fallback());
        return new Dilation(spans, MIN_THRESHOLD.fallback(), MAX_THRESHOLD.fallback());
    }

    /** The shape into which a point grows. */
    public Dilation shape(Footprint footprint) {
        return new Dilation(new DilationSpans(footprint, spans.size(), spans.separation()), minThreshold, maxThreshold);
    }

    /** Pixels between two taps. With a fraction above 1, the cost grows with the square of the size. */
    public Dilation separation(double pixels) {
        return new Dilation(
                new DilationSpans(spans.footprint(), spans.size(), SEPARATION.check(pixels)),
                minThreshold,
                maxThreshold);
    }

    /** A colour whose luma is below {@code min} does not grow; from {@code max} on it grows fully. White is 1. */
    public Dilation thresholds(double min, double max) {
        if (MIN_THRESHOLD.check(min) > MAX_THRESHOLD.check(max)) {
            throw new IllegalArgumentException("min-threshold must not be above max-threshold");
        }
        return new Dilation(spans, min, max);
    }

    @Override
    Frame render(Workspace work, Frame input) {
        int overhang = spans.reach();
        if (overhang == 0) {
            return input;
        }
        Program program = work.program("dilation.cl", "ROWS=" + ROWS);
        Shape wide = new Shape(work.shape().width() + 2 * overhang, work.shape().height());
        int[] table = wide.argument();
        Grid everyEntry = program.grid(wide.width(), wide.height());
        try (Memory maxima = work.buffer(wide.bytes(spans.levels()));
                Memory best = work.planes(2)) {
            program.launch("list_lumas", everyEntry, input, table, overhang, maxima);
            for (int level = 1; level < spans.levels(); level++) {
                program.launch("double_spans", everyEntry, table, level, spans.step(), maxima);
            }
            Grid rows =
                    program.grid(work.shape().width(), Grid.parts(work.shape().height(), ROWS));
            int count = spans.count();
            for (int first = 0; first < count; first += SPANS_PER_LAUNCH) {
                int[] range = {first, Math.min(count, first + SPANS_PER_LAUNCH)};
                program.reading((long) ROWS * (range[1] - first))
                        .launch("search_spans", rows, table, overhang, maxima, spans, range, best);
            }
            float[] thresholds = {(float) minThreshold, (float) maxThreshold};
            return program.draw(
                    "take_brightest", input, table, overhang, maxima, spans.levels(), spans.step(), best, thresholds);
        }
    }

    @Override
    int reach(Region whole) {
        return spans.reach();
    }
}
