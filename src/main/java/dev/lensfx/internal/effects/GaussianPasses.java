package dev.lensfx.internal.effects;

import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Program;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Shape;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.Grid;
import dev.lensfx.internal.opencl.Table;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import java.nio.Buffer;
import java.nio.FloatBuffer;
import java.util.List;

/** A Gaussian with {@code reach} taps on each side, along the rows, the columns or both. */
public record GaussianPasses(double sigma, int reach, boolean alongX, boolean alongY) implements Passes {
    public static final Setting<Double> SIGMA =
            Setting.real("sigma", "PIXELS", 0, 1024, "standard deviation of a Gaussian");

    public static final Setting<Integer> SIZE =
            Setting.whole("size", "PIXELS", 0, 6145, "its width; without it, 3 sigma each way");

    public static final List<Setting<?>> SETTINGS = List.of(SIGMA, SIZE, CommonSettings.BORDER);

    /** Rows that one work-item computes: 12 sums, which fit a CPU's registers. */
    private static final int ROWS = 4;

    /** For kernels/vector/short_gaussian.cl, whose work-item keeps 18 KB of sums. */
    private static final int SHORT_REACH = 32;

    private static final int STRIP = 512;

    private record Weights(int reach, double sigma, int rows) implements Table {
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

    public static GaussianPasses of(Values values) {
        double sigma = values.get(SIGMA);
        return new GaussianPasses(
                sigma, values.has(SIZE) ? values.get(SIZE) / 2 : (int) Math.ceil(3 * sigma), true, true);
    }

    public GaussianPasses along(boolean x, boolean y) {
        return new GaussianPasses(sigma, reach, x, y);
    }

    @Override
    public Frame render(Workspace work, Frame input) {
        if (reach(work.whole()) == 0) {
            return input;
        }
        if (alongX != alongY) {
            return pass(work, alongX ? "blur_x" : "blur_y", input);
        }
        if (reach <= SHORT_REACH && !work.usesImages()) {
            return bothAtOnce(work, input);
        }
        try (Frame rows = pass(work, "blur_x", input)) {
            return pass(work, "blur_y", rows);
        }
    }

    private Frame pass(Workspace work, String kernel, Frame input) {
        Program program = work.program("gaussian.cl", "ROWS=" + ROWS).reading(ROWS * (2L * reach + 1));
        Shape shape = work.shape();
        Grid grid = work.usesImages() && kernel.equals("blur_x")
                ? program.grid(Grid.parts(shape.width(), ROWS), shape.height())
                : program.grid(shape.width(), Grid.parts(shape.height(), ROWS));
        return program.drawOn(grid, kernel, input, new Weights(reach, sigma, ROWS), reach);
    }

    private Frame bothAtOnce(Workspace work, Frame input) {
        int rows = work.sumsInRegisters();
        Program program =
                work.programPerPlane("short_gaussian.cl", "ROWS=" + rows, "STRIP=" + STRIP, "HALO=" + SHORT_REACH);
        Grid grid = new Grid(
                Grid.parts(work.shape().width(), STRIP), Grid.parts(work.shape().height(), rows), 1, 1);
        return program.drawOn(grid, "blur_both", input, new Weights(reach, sigma, rows), reach);
    }

    @Override
    public int planes(int channels) {
        return 2 * channels + 1;
    }

    @Override
    public int reach(Region whole) {
        return sigma == 0 ? 0 : reach;
    }
}
