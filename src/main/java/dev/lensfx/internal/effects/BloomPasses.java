package dev.lensfx.internal.effects;

import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Values;
import java.util.List;

/** A bright pass, blurred and screened over the picture. */
public record BloomPasses(BrightPass brightPass, GaussianPasses gaussian, double strength) implements Passes {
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

    public static final List<Setting<?>> SETTINGS = List.of(THRESHOLD, SIZE, SIGMA, STRENGTH);

    public static BloomPasses of(Values values) {
        return new BloomPasses(
                new BrightPass(values.get(THRESHOLD)), GaussianPasses.of(resolved(values)), values.get(STRENGTH));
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
                Frame glow = gaussian.render(work, bright)) {
            return Screen.draw(work, input, glow, strength);
        }
    }

    @Override
    public int reach(Region whole) {
        return gaussian.reach(whole);
    }
}
