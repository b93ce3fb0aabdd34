package dev.lensfx.effect;

import dev.lensfx.image.BlurMap;
import dev.lensfx.opencl.Grid;
import dev.lensfx.opencl.Memory;

/** The launches of a {@link HexagonBlur}. */
final class HexagonPasses {
    /** The search for the peak has this many work-items for each column, and then shrinks by this factor a launch. */
    private static final int PEAK_ROWS = 32;

    private final Workspace work;
    private final HexagonBlur.Settings settings;
    private final Program program;
    private final Object radii;

    HexagonPasses(Workspace work, HexagonBlur.Settings settings) {
        BlurMap blur = settings.blur();
        this.work = work;
        this.settings = settings;
        this.program = work.program("hexagon.cl", "MASKED=" + (blur == null ? 0 : 1), "PEAK_ROWS=" + PEAK_ROWS);
        // Without a mask the kernels do not read the radii, and any buffer will do.
        this.radii = blur == null ? line(0) : work.radii(blur);
    }

    Frame render(Frame input) {
        if (settings.brightness() == 0) {
            return blur(input);
        }
        float power = (float) Math.pow(10, settings.brightness());
        try (Memory peak = peakOf(input);
                Frame raised = program.draw("raise_colour", input, peak, power);
                Frame blurred = blur(raised)) {
            return program.draw("lower_colour", blurred, input, radii, peak, power);
        }
    }

    private Frame blur(Frame input) {
        Program lines = program.reading((long) (16 * settings.radius()));
        Frame first = work.frame();
        try (Frame second = work.frame()) {
            if (settings.passes() == 2) {
                lines.run("both_targets", input, radii, line(0), line(1), first, second);
            } else {
                lines.run("first_target", input, radii, line(0), first);
                lines.run("second_target", input, first, radii, line(1), second);
            }
            if (settings.stage() == HexagonBlur.Stage.FIRST_TARGET) {
                return first;
            }
            try (first) {
                return settings.stage() == HexagonBlur.Stage.SECOND_TARGET
                        ? program.draw("halve", second)
                        : lines.draw("join_rhombi", input, first, second, radii, line(1), line(2));
            }
        }
    }

    private HexagonLine line(int index) {
        return new HexagonLine(settings.angle() + 120 * index, settings.radius(), settings.blur() != null);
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
