package dev.lensfx.internal.effects;

import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.DeviceMemory;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.NdRange;
import dev.lensfx.internal.device.Workspace;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Runs a blur on a power of the colour, so that lights or shadows stand out. */
final class PowerCurve {
    /** The search for the peak has this many work-items for each column, and then shrinks by this factor a launch. */
    private static final int PEAK_ROWS = 32;

    private final Workspace workspace;
    private final KernelLauncher program;

    PowerCurve(Workspace workspace) {
        this.workspace = workspace;
        this.program = workspace.program("power_curve.cl", "PEAK_ROWS=" + PEAK_ROWS);
    }

    /** Pixels whose radius is 0 are kept bit for bit. */
    DeviceImage around(UnaryOperator<DeviceImage> blur, DeviceImage input, float power, @Nullable DeviceMemory radii) {
        try (DeviceMemory peak = peakOf(input);
                DeviceImage raised = program.draw("raise_colour", input, peak, power);
                DeviceImage blurred = blur.apply(raised)) {
            return program.draw(
                    "lower_colour", blurred, input, radii == null ? peak : radii, peak, radii != null, power);
        }
    }

    /** One float: the greatest value of any colour, and at least 1. It stays on the device. */
    private DeviceMemory peakOf(DeviceImage input) {
        int count = NdRange.ceilDiv(workspace.shape().width(), workspace.lanes()) * PEAK_ROWS;
        DeviceMemory peaks = workspace.buffer((long) Float.BYTES * count);
        program.launch("column_peaks", program.grid(workspace.shape().width(), PEAK_ROWS), input, peaks);
        while (count > 1) {
            int fewer = NdRange.ceilDiv(count, PEAK_ROWS);
            try (DeviceMemory more = peaks) {
                peaks = workspace.buffer((long) Float.BYTES * fewer);
                program.launch("fewer_peaks", new NdRange(fewer, 1, 32, 1), more, count, PEAK_ROWS, peaks);
            }
            count = fewer;
        }
        return peaks;
    }
}
