package dev.lensfx.internal.effects;

import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;

/** Keeps the pixels whose luma exceeds a threshold. The others turn black, and transparent. */
public final class BrightPass implements Passes {
    private final float threshold;

    public BrightPass(double threshold) {
        this.threshold = (float) threshold;
    }

    @Override
    public Frame render(Workspace work, Frame input) {
        return work.program("composite.cl").draw("bright_pass", input, threshold);
    }

    @Override
    public int reach(Region whole) {
        return 0;
    }
}
