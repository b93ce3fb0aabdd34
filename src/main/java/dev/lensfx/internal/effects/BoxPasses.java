package dev.lensfx.internal.effects;

import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.NdRange;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;

/** The mean over a square {@code 2 * radius + 1} pixels wide. */
public record BoxPasses(double radius) implements Passes {
    public static final Setting<Double> RADIUS =
            Setting.number("box", "RADIUS", 0, CocMap.LARGEST, "a box in place of the Gaussian");

    /** Longer blocks would be too few to fill a GPU. */
    private static final int LONGEST_GPU_BLOCK = 32;

    /** For kernels/vector/short_box.cl, whose work-item keeps 21 KB of sums. */
    private static final int HALO = 48;

    private static final int ROWS = 8;
    private static final int STRIP = 480;

    public static Passes of(SettingValues values) {
        return MirroredBorder.by(values, new BoxPasses(values.get(RADIUS)));
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        if (radius == 0) {
            return input;
        }
        if (!workspace.usesImages() && 2 * (int) radius + 1 >= ROWS - 1 && radius < HALO) {
            return bothAtOnce(workspace, input);
        }
        Workspace turned = workspace.resized(
                /* width= */ workspace.shape().height(),
                /* height= */ workspace.shape().width());
        try (DeviceImage half = columnsThenSwap(workspace, input, turned)) {
            return columnsThenSwap(turned, half, workspace);
        }
    }

    private DeviceImage bothAtOnce(Workspace workspace, DeviceImage input) {
        NdRange grid = new NdRange(
                NdRange.ceilDiv(workspace.shape().width(), STRIP),
                NdRange.ceilDiv(workspace.shape().height(), ROWS),
                1,
                1);
        return workspace
                .programPerPlane("short_box.cl", "ROWS=" + ROWS, "STRIP=" + STRIP, "HALO=" + HALO)
                .drawOn(grid, "box_both", input, (int) radius, (float) (radius % 1));
    }

    /** Sums run down columns only: there, neighbouring work-items and lanes touch neighbouring memory. */
    private DeviceImage columnsThenSwap(Workspace from, DeviceImage input, Workspace to) {
        KernelLauncher program = from.program("box.cl");
        int reach = (int) radius;
        int length = Math.min(2 * reach + 1, from.usesImages() ? LONGEST_GPU_BLOCK : Integer.MAX_VALUE);
        try (DeviceImage fromStart = from.image();
                DeviceImage toEnd = from.image()) {
            int width = from.shape().width();
            int count = NdRange.ceilDiv(from.shape().height(), length);

            program.reading(2L * length)
                    .launch("sum_blocks", program.grid(width, count), input, length, fromStart, toEnd);
            try (DeviceImage columns = program.reading(6 + 2L * reach / length)
                    .draw("join_blocks", input, fromStart, toEnd, length, reach, (float) (radius - reach))) {
                KernelLauncher swap = to.program("box.cl");
                return swap.drawOn(
                        swap.blocks(to.shape().width(), to.shape().height()),
                        "swap_axes",
                        columns,
                        from.shape().argument());
            }
        }
    }

    @Override
    public int reach(Region whole) {
        return (int) Math.ceil(radius);
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        return 7 * channels + 1;
    }
}
