package dev.lensfx.internal.effects;

import dev.lensfx.image.BlurMap;
import dev.lensfx.internal.effects.dilation.DilationPasses;
import dev.lensfx.internal.engine.DepthOfField;
import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.pixels.Radii;
import dev.lensfx.internal.setting.Values;

/** Fades the sharp picture into one blurred and dilated copy. */
public record MixPasses(BlurMap blur) implements DepthOfField {
    @Override
    public Frame render(Workspace work, Frame input) {
        if (blur.largestRadius() == 0) {
            return input;
        }
        try (Frame boxed = box().render(work, input);
                Frame grown = dilation().render(work, boxed)) {
            return work.program("composite.cl")
                    .draw("mix_by_radius", input, grown, work.radii(blur), radius(), Radii.maskRadius(blur) > 0);
        }
    }

    @Override
    public int reach(Region whole) {
        return box().reach(whole) + dilation().reach(whole);
    }

    private float radius() {
        return Math.max(Radii.maskRadius(blur), blur.largestRadius());
    }

    private Passes box() {
        return new BoxPasses(radius() / 2);
    }

    private Passes dilation() {
        return new DilationPasses(Values.NONE.with(DilationPasses.SIZE, Math.round(radius() / 2)));
    }

    @Override
    public boolean keepsGlow() {
        return false;
    }

    @Override
    public int planes(int channels) {
        return 7 * channels + 12;
    }
}
