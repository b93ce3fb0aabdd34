package dev.lensfx.internal.effects;

import dev.lensfx.image.Image;
import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Transfer;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.text.Text;

/** Adds a picture to another of its size, as a second projector would. */
public final class Screen implements Passes {
    private final Image base;

    public Screen(Image base) {
        this.base = base;
    }

    static Frame draw(Workspace work, Frame base, Frame glow, double strength) {
        return work.program("composite.cl").draw("screen", base, glow, (float) strength);
    }

    @Override
    public Frame render(Workspace work, Frame input) {
        try (Frame below = new Transfer(work).decode(base, work.linear())) {
            return draw(work, below, input, 1);
        }
    }

    @Override
    public int reach(Region whole) {
        return 0;
    }

    @Override
    public int channels(int input) {
        return Math.max(input, base.channels());
    }

    @Override
    public void checkFits(int width, int height) {
        if (base.width() != width || base.height() != height) {
            throw new IllegalArgumentException("cannot screen a picture of " + Text.size(width, height)
                    + " over one of " + Text.size(base.width(), base.height()));
        }
    }
}
