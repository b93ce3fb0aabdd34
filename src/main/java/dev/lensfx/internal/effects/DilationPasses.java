package dev.lensfx.internal.effects;

import dev.lensfx.effect.Dilation;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.DeviceMemory;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.NdRange;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.PlaneLayout;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.UsageException;
import java.util.List;

/** Finds the brightest pixel near each, and mixes it in. */
public final class DilationPasses implements Passes {
    public static final Setting<Integer> SIZE = Setting.integer("size", "TAPS", 0, 512, "taps on each side of a pixel")
            .orElse(5);

    public static final Setting<Double> SEPARATION =
            Setting.number("separation", "PIXELS", 0, 32, "between two taps").orElse(1.0);

    public static final Setting<Dilation.Footprint> SHAPE = Setting.choice(
                    "shape", Dilation.Footprint.values(), "circle is the default")
            .orElse(Dilation.Footprint.CIRCLE);

    public static final Setting<Double> MIN_THRESHOLD = Setting.number(
                    "min-threshold", "LUMA", 0, 1e6, "what is darker does not grow")
            .orElse(0.1)
            .as(Setting.Role.LOOK_IF_GIVEN);

    public static final Setting<Double> MAX_THRESHOLD = Setting.number(
                    "max-threshold", "LUMA", 0, 1e6, "what is brighter grows at full strength")
            .orElse(0.3)
            .as(Setting.Role.LOOK_IF_GIVEN);

    public static final List<Setting<?>> SETTINGS = List.of(SIZE, SEPARATION, SHAPE, MIN_THRESHOLD, MAX_THRESHOLD);

    private static final int SPANS_PER_LAUNCH = 4096;

    /** Rows that one work-item searches, which shares the cost of reading each span. */
    private static final int ROWS = 4;

    private final DilationSpans spans;
    private final double minThreshold;
    private final double maxThreshold;

    /** A threshold that was not given moves out of the other's way. */
    public DilationPasses(SettingValues values) {
        double min = values.get(MIN_THRESHOLD);
        double max = values.get(MAX_THRESHOLD);
        this.spans = new DilationSpans(values.get(SHAPE), values.get(SIZE), values.get(SEPARATION));
        this.minThreshold = values.getOr(MIN_THRESHOLD, Math.min(min, max));
        this.maxThreshold = values.getOr(MAX_THRESHOLD, Math.max(min, max));
        if (minThreshold > maxThreshold) {
            throw UsageException.of(MIN_THRESHOLD, " must not be above ", MAX_THRESHOLD);
        }
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        int overhang = spans.reach();
        if (overhang == 0) {
            return input;
        }
        KernelLauncher program = workspace.program("dilation.cl", "ROWS=" + ROWS);
        PlaneLayout wide = new PlaneLayout(
                workspace.shape().width() + 2 * overhang, workspace.shape().height());
        int[] table = wide.argument();
        NdRange everyEntry = program.grid(wide.width(), wide.height());
        try (DeviceMemory maxima = workspace.buffer(wide.bytes(spans.levels()));
                DeviceMemory best = workspace.planes(2)) {
            program.launch("list_lumas", everyEntry, input, table, overhang, maxima);
            for (int level = 1; level < spans.levels(); level++) {
                program.launch("double_spans", everyEntry, table, level, spans.step(), maxima);
            }
            NdRange rows = program.grid(
                    workspace.shape().width(), NdRange.ceilDiv(workspace.shape().height(), ROWS));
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
    public int reach(Region whole) {
        return spans.reach();
    }

    @Override
    public boolean keepsEmission() {
        return false;
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        return channels + spans.levels() + 3;
    }
}
