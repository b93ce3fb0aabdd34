package dev.lensfx.internal.effects.lens;

import dev.lensfx.image.BlurMap;
import dev.lensfx.image.Image;
import dev.lensfx.internal.engine.DepthOfField;
import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Program;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.setting.Setting;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Puts noise back where the lens has blurred it away.
 *
 * @param noise null until it has been measured
 */
public record Grain(LensPasses lens, @Nullable Noise noise, int seed) implements DepthOfField {
    /** No option: a job takes it from each picture's name. */
    public static final Setting<Integer> SEED = Setting.whole(
                    "seed", "N", Integer.MIN_VALUE, Integer.MAX_VALUE, "of the grain")
            .orElse(0);

    /** For one frame. Reducing a picture to this scale averages its noise away. */
    public Grain forFrame(int otherSeed, double scale) {
        return new Grain(lens, noise == null ? null : noise.times(scale), otherSeed);
    }

    @Override
    public Passes fittedTo(Image source) {
        return noise == null ? new Grain(lens, Noise.in(source), seed) : this;
    }

    @Override
    public double highlights() {
        return lens.highlights();
    }

    @Override
    public Passes withoutHighlights() {
        return new Grain(lens.withoutHighlights(), noise, seed);
    }

    @Override
    public Passes withoutGrain() {
        return lens;
    }

    @Override
    public Frame render(Workspace work, Frame input) {
        if (blur().largestRadius() == 0) {
            return input;
        }
        Noise wanted = Objects.requireNonNull(noise);
        int[] place = {work.region().x(), work.region().y(), seed, work.linear() ? 1 : 0};
        float[] character = {(float) wanted.colour(), (float) wanted.spread()};
        try (Frame blurred = lens.render(work, input)) {
            return work.program("lens/grain.cl")
                    .draw("add_grain", blurred, work.radii(blur()), place, wanted.deviations(), character);
        }
    }

    @Override
    public BlurMap blur() {
        return lens.blur();
    }

    @Override
    public int reach(Region whole) {
        return lens.reach(whole);
    }

    @Override
    public int alignment() {
        return lens.alignment();
    }

    @Override
    public Program transfers(Workspace work) {
        return lens.transfers(work);
    }

    @Override
    public boolean keepsGlow() {
        return false;
    }

    @Override
    public int planes(int channels) {
        return lens.planes(channels);
    }

    @Override
    public int morePlanesOnImages() {
        return lens.morePlanesOnImages();
    }
}
