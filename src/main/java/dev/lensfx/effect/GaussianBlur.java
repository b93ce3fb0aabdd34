package dev.lensfx.effect;

import dev.lensfx.internal.Internal;
import dev.lensfx.internal.Setting;
import dev.lensfx.opencl.Grid;
import dev.lensfx.opencl.Table;
import java.nio.Buffer;
import java.nio.FloatBuffer;

/** A Gaussian blur. For one direction alone, see {@link Chain#blurX} and {@link Chain#blurY}. */
public final class GaussianBlur extends Effect {
    @Internal
    public static final Setting SIGMA =
            Setting.real("sigma", "PIXELS", 0, 1024, Setting.NONE, "standard deviation of a Gaussian");

    @Internal
    public static final Setting SIZE =
            Setting.whole("size", "PIXELS", 0, 6145, Setting.NONE, "its width; without it, 3 sigma each way");

    /** Rows that one work-item computes: 12 sums, which fit a CPU's registers. */
    private static final int ROWS = 4;

    /** For kernels/vector/short_gaussian.cl, whose work-item keeps 18 KB of sums. */
    private static final int SHORT_REACH = 32;

    private static final int SHORT_ROWS = 8;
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

    private final double sigma;
    private final int reach;
    private final boolean alongX;
    private final boolean alongY;

    private GaussianBlur(double sigma, int reach, boolean alongX, boolean alongY) {
        this.sigma = sigma;
        this.reach = reach;
        this.alongX = alongX;
        this.alongY = alongY;
    }

    /** A blur with this standard deviation in pixels, which reaches three times as far. */
    public static GaussianBlur of(double sigma) {
        return new GaussianBlur(SIGMA.check(sigma), (int) Math.ceil(3 * sigma), true, true);
    }

    /** Cuts the bell off after {@code pixels / 2} taps on each side, whatever its sigma. */
    public GaussianBlur size(int pixels) {
        return new GaussianBlur(sigma, SIZE.check(pixels) / 2, alongX, alongY);
    }

    GaussianBlur along(boolean x, boolean y) {
        return new GaussianBlur(sigma, reach, x, y);
    }

    @Override
    Frame render(Workspace work, Frame input) {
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
        Program program = work.programPerPlane(
                "short_gaussian.cl", "ROWS=" + SHORT_ROWS, "STRIP=" + STRIP, "HALO=" + SHORT_REACH);
        Grid grid = new Grid(
                Grid.parts(work.shape().width(), STRIP), Grid.parts(work.shape().height(), SHORT_ROWS), 1, 1);
        return program.drawOn(grid, "blur_both", input, new Weights(reach, sigma, SHORT_ROWS), reach);
    }

    @Override
    int reach(Region whole) {
        return sigma == 0 ? 0 : reach;
    }
}
