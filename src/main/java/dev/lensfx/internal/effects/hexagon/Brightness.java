package dev.lensfx.internal.effects.hexagon;

import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Program;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.Grid;
import dev.lensfx.internal.opencl.Memory;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Runs a blur on a power of the colour, so that lights or shadows stand out. */
final class Brightness {
    /** The search for the peak has this many work-items for each column, and then shrinks by this factor a launch. */
    private static final int PEAK_ROWS = 32;

    private final Workspace work;
    private final Program program;

    Brightness(Workspace work) {
        this.work = work;
        this.program = work.program("brightness.cl", "PEAK_ROWS=" + PEAK_ROWS);
    }

    /** Pixels whose radius is 0 are kept bit for bit. */
    Frame around(UnaryOperator<Frame> blur, Frame input, float power, @Nullable Memory radii) {
        try (Memory peak = peakOf(input);
                Frame raised = program.draw("raise_colour", input, peak, power);
                Frame blurred = blur.apply(raised)) {
            return program.draw(
                    "lower_colour", blurred, input, radii == null ? peak : radii, peak, radii != null, power);
        }
    }

    /** One float: the greatest value of any colour, and at least 1. It stays on the device. */
    private Memory peakOf(Frame input) {
        int count = Grid.parts(work.shape().width(), work.lanes()) * PEAK_ROWS;
        Memory peaks = work.buffer((long) Float.BYTES * count);
        program.launch("column_peaks", program.grid(work.shape().width(), PEAK_ROWS), input, peaks);
        while (count > 1) {
            int fewer = Grid.parts(count, PEAK_ROWS);
            try (Memory more = peaks) {
                peaks = work.buffer((long) Float.BYTES * fewer);
                program.launch("fewer_peaks", new Grid(fewer, 1, 32, 1), more, count, PEAK_ROWS, peaks);
            }
            count = fewer;
        }
        return peaks;
    }
}
