package dev.lensfx.internal.effects;

import dev.lensfx.effect.Bloom;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import java.util.List;

/** A bright pass, blurred and screened over the picture. */
public record BloomPasses(BrightPass brightPass, Passes spread, double strength) implements Passes {
    public static final Setting<Double> THRESHOLD = Setting.number(
                    "threshold", "LUMA", 0, 1e6, "what is brighter glows; white is 1")
            .orElse(0.5);

    public static final Setting<Integer> SIZE = GaussianPasses.SIZE
            .described("width of the glow; 6 sigma if only --sigma is given")
            .orElse(20)
            .as(Setting.Role.LOOK_IF_GIVEN);

    public static final Setting<Double> SIGMA = GaussianPasses.SIGMA
            .described("how fast the glow falls off within its size")
            .orElse(50.0)
            .as(Setting.Role.LOOK_IF_GIVEN);

    public static final Setting<Double> STRENGTH =
            Setting.number("strength", "FACTOR", 0, 100, "scales the glow").orElse(1.0);

    public static final Setting<Double> KNEE = Setting.number(
                    "knee", "LUMA", 0, 1e6, "the glow fades in over this much on either side of the threshold")
            .orElse(0.0);
    public static final Setting<Bloom.Key> KEY = Setting.choice(
                    "key", Bloom.Key.values(), "max lets pure red and blue glow")
            .orElse(Bloom.Key.LUMA);
    public static final Setting<Integer> LEVELS = Setting.integer(
                    "levels", "N", 1, 8, "glows of doubling width, for a bright core and a long tail")
            .orElse(1);
    public static final List<Setting<?>> SETTINGS =
            List.of(THRESHOLD, KNEE, KEY, SIZE, SIGMA, LEVELS, STRENGTH, CommonSettings.BORDER);

    public static BloomPasses of(SettingValues values) {
        return new BloomPasses(
                new BrightPass(values.get(THRESHOLD), values.get(KNEE), values.get(KEY)),
                MirroredBorder.by(values, new GaussianPyramid(GaussianPasses.of(resolved(values)), values.get(LEVELS))),
                values.get(STRENGTH));
    }

    /** With the sigma and the size that apply. */
    public static SettingValues resolved(SettingValues values) {
        if (!values.has(SIGMA)) {
            return values.with(SIGMA, values.get(SIGMA)).with(SIZE, values.get(SIZE));
        }
        return values.has(SIZE)
                ? values
                : values.with(SIZE, 2 * GaussianPasses.of(values).reach() + 1);
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        try (DeviceImage bright = brightPass.render(workspace, input);
                DeviceImage glow = spread.render(workspace, bright)) {
            return ScreenBlend.draw(workspace, input, glow, strength);
        }
    }

    @Override
    public int reach(Region whole) {
        return spread.reach(whole);
    }

    @Override
    public int alignment() {
        return spread.alignment();
    }

    @Override
    public int padding(Region whole) {
        return spread.padding(whole);
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        return 2 * channels + spread.planes(channels, usesImages);
    }
}
