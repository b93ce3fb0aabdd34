package dev.lensfx.effect;

import dev.lensfx.image.Image;
import dev.lensfx.internal.Text;

/** See {@link Chain#screenOver}. */
final class Screen extends Effect {
    private final Image base;

    Screen(Image base) {
        this.base = base;
    }

    static Frame draw(Workspace work, Frame base, Frame glow, double strength) {
        return work.program("composite.cl").draw("screen", base, glow, (float) strength);
    }

    @Override
    Frame render(Workspace work, Frame input) {
        try (Frame below = new Transfer(work).decode(base, work.linear())) {
            return draw(work, below, input, 1);
        }
    }

    @Override
    int reach(Region whole) {
        return 0;
    }

    @Override
    int channels(int input) {
        return Math.max(input, base.channels());
    }

    @Override
    void checkFits(int width, int height) {
        if (base.width() != width || base.height() != height) {
            throw new IllegalArgumentException("cannot screen a picture of " + Text.size(width, height)
                    + " over one of " + Text.size(base.width(), base.height()));
        }
    }
}
