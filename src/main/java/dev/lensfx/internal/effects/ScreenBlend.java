package dev.lensfx.internal.effects;

import dev.lensfx.image.Image;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.Transfer;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Pane;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.system.Text;

/** The screen blend mode: 1 - (1 - a)(1 - b), for two pictures of one size. */
public final class ScreenBlend implements Passes {
    private final Image base;

    public ScreenBlend(Image base) {
        this.base = base;
    }

    static DeviceImage draw(Workspace workspace, DeviceImage base, DeviceImage glow, double strength) {
        return workspace.program("composite.cl").draw("screen", base, glow, (float) strength);
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        try (DeviceImage below = new Transfer(workspace).decode(base, workspace.linear())) {
            return draw(workspace, below, input, 1);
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
    public Passes fittedTo(Image source) {
        int width = source.width();
        int height = source.height();
        if (base.width() != width || base.height() != height) {
            throw new IllegalArgumentException("cannot screen a picture of " + Text.size(width, height)
                    + " over one of " + Text.size(base.width(), base.height()));
        }
        return this;
    }

    @Override
    public Passes in(Pane pane) {
        return new ScreenBlend(pane.of(base));
    }
}
