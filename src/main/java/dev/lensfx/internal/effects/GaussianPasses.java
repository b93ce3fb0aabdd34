package dev.lensfx.internal.effects;

import dev.lensfx.internal.device.ConstantTable;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.NdRange;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.PlaneLayout;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.nio.Buffer;
import java.nio.FloatBuffer;
import java.util.List;

/** A Gaussian with {@code reach} taps on each side, along the rows, the columns or both. */
public record GaussianPasses(double sigma, int reach, boolean alongX, boolean alongY) implements Passes {
    public static final Setting<Double> SIGMA =
            Setting.number("sigma", "PIXELS", 0, 1024, "standard deviation of a Gaussian");

    public static final Setting<Integer> SIZE =
            Setting.integer("size", "PIXELS", 0, 6145, "its width; without it, 3 sigma each way");

    public static final List<Setting<?>> SETTINGS = List.of(SIGMA, SIZE, CommonSettings.BORDER);

    /** Rows that one work-item computes: 12 sums, which fit a CPU's registers. */
    private static final int ROWS = 4;

    /** For kernels/vector/short_gaussian.cl, whose work-item keeps 18 KB of sums. */
    private static final int SHORT_REACH = 32;

    private static final int STRIP = 512;

    private record Weights(int reach, double sigma, int rows) implements ConstantTable {
        @Override
        public Buffer values() {
            double total = 0;
            for (int tap = -reach; tap <= reach; tap++) {
                total += bell(tap);
            }
            float[] weights = new float[2 * (reach + rows) - 1];
            for (int tap = -reach; tap <= reach; tap++) {
                weights[rows - 1 + reach + tap] = (float) (bell(tap) / total);
            }
            return FloatBuffer.wrap(weights);
        }

        private double bell(int tap) {
            return Math.exp(-0.5 * (tap / sigma) * (tap / sigma));
        }
    }

    public static GaussianPasses of(SettingValues values) {
        double sigma = values.get(SIGMA);
        return new GaussianPasses(
                sigma, values.has(SIZE) ? values.get(SIZE) / 2 : (int) Math.ceil(3 * sigma), true, true);
    }

    public GaussianPasses along(boolean x, boolean y) {
        return new GaussianPasses(sigma, reach, x, y);
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        if (reach(workspace.whole()) == 0) {
            return input;
        }
        if (alongX != alongY) {
            return pass(workspace, alongX ? "blur_x" : "blur_y", input);
        }
        if (reach <= SHORT_REACH && !workspace.usesImages()) {
            return bothAtOnce(workspace, input);
        }
        try (DeviceImage rows = pass(workspace, "blur_x", input)) {
            return pass(workspace, "blur_y", rows);
        }
    }

    private DeviceImage pass(Workspace workspace, String kernel, DeviceImage input) {
        KernelLauncher program =
                workspace.program("gaussian.cl", "ROWS=" + ROWS).reading(ROWS * (2L * reach + 1));
        PlaneLayout shape = workspace.shape();
        NdRange grid = workspace.usesImages() && kernel.equals("blur_x")
                ? program.grid(NdRange.ceilDiv(shape.width(), ROWS), shape.height())
                : program.grid(shape.width(), NdRange.ceilDiv(shape.height(), ROWS));
        return program.drawOn(grid, kernel, input, new Weights(reach, sigma, ROWS), reach);
    }

    private DeviceImage bothAtOnce(Workspace workspace, DeviceImage input) {
        int rows = workspace.sumsInRegisters();
        KernelLauncher program =
                workspace.programPerPlane("short_gaussian.cl", "ROWS=" + rows, "STRIP=" + STRIP, "HALO=" + SHORT_REACH);
        NdRange grid = new NdRange(
                NdRange.ceilDiv(workspace.shape().width(), STRIP),
                NdRange.ceilDiv(workspace.shape().height(), rows),
                1,
                1);
        return program.drawOn(grid, "blur_both", input, new Weights(reach, sigma, rows), reach);
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        return 2 * channels + 1;
    }

    @Override
    public int reach(Region whole) {
        return sigma == 0 ? 0 : reach;
    }
}
