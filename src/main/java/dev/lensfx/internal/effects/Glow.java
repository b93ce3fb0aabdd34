package dev.lensfx.internal.effects;

import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;

/** The mean of some Gaussians, each twice as wide as the last because it runs at half the resolution. */
record Glow(GaussianPasses gaussian, int levels) implements Passes {
    @Override
    public Frame render(Workspace work, Frame input) {
        if (levels == 1 || gaussian.reach(work.whole()) == 0) {
            return gaussian.render(work, input);
        }
        Workspace half = work.halved();
        try (Frame small = half.program("resample.cl")
                        .draw("halve_size", input, work.shape().argument());
                Frame wider = new Glow(gaussian, levels - 1).render(half, small);
                Frame own = gaussian.render(work, input)) {
            return work.program("resample.cl")
                    .draw("mix_in_coarser", own, wider, half.shape().argument(), 1 - 1f / levels);
        }
    }

    @Override
    public int reach(Region whole) {
        int reach = gaussian.reach(whole);
        return levels == 1 || reach == 0 ? reach : (reach + 2) << (levels - 1);
    }

    @Override
    public int alignment() {
        return 1 << (levels - 1);
    }

    @Override
    public int planes(int channels) {
        return (levels == 1 ? 2 : 4) * channels;
    }
}
