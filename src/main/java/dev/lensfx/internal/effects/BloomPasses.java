package dev.lensfx.internal.effects;

import dev.lensfx.effect.Bloom;
import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import java.util.List;

/** A bright pass, blurred and screened over the picture. */
public record BloomPasses(BrightPass brightPass, Passes spread, double strength) implements Passes {
    public static final Setting<Double> THRESHOLD = Setting.real(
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
            Setting.real("strength", "FACTOR", 0, 100, "scales the glow").orElse(1.0);

    public static final Setting<Double> KNEE = Setting.real(
                    "knee", "LUMA", 0, 1e6, "the glow fades in over this much on either side of the threshold")
            .orElse(0.0);
    public static final Setting<Bloom.Key> KEY = Setting.choice(
                    "key", Bloom.Key.values(), "max lets pure red and blue glow")
            .orElse(Bloom.Key.LUMA);
    public static final Setting<Integer> LEVELS = Setting.whole(
                    "levels", "N", 1, 8, "glows of doubling width, for a bright core and a long tail")
            .orElse(1);
    public static final List<Setting<?>> SETTINGS =
            List.of(THRESHOLD, KNEE, KEY, SIZE, SIGMA, LEVELS, STRENGTH, CommonSettings.BORDER);

    public static BloomPasses of(Values values) {
        return new BloomPasses(
                new BrightPass(values.get(THRESHOLD), values.get(KNEE), values.get(KEY)),
                Mirrored.by(values, new Glow(GaussianPasses.of(resolved(values)), values.get(LEVELS))),
                values.get(STRENGTH));
    }

    /** With the sigma and the size that apply. */
    public static Values resolved(Values values) {
        if (!values.has(SIGMA)) {
            return values.with(SIGMA, values.get(SIGMA)).with(SIZE, values.get(SIZE));
        }
        return values.has(SIZE)
                ? values
                : values.with(SIZE, 2 * GaussianPasses.of(values).reach() + 1);
    }

    @Override
    public Frame render(Workspace work, Frame input) {
        try (Frame bright = brightPass.render(work, input);
                Frame glow = spread.render(work, bright)) {
            return Screen.draw(work, input, glow, strength);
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
    public int planes(int channels) {
        return 2 * channels + spread.planes(channels);
    }
}
