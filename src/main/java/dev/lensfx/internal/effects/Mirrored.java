package dev.lensfx.internal.effects;

import dev.lensfx.effect.Border;
import dev.lensfx.internal.engine.Frame;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.Grid;
import dev.lensfx.internal.setting.Values;

/** Runs passes that treat all pixels alike on the picture with its reflections around it. */
public record Mirrored(Passes inner) implements Passes {
    /** The passes themselves, unless the values ask for a mirror. */
    public static Passes by(Values values, Passes passes) {
        return values.get(CommonSettings.BORDER) == Border.MIRROR ? new Mirrored(passes) : passes;
    }

    @Override
    public Frame render(Workspace work, Frame input) {
        Region whole = work.whole();
        Region own = work.region();
        int margin = padding(whole);
        if (margin == 0) {
            return input;
        }
        int left = own.x() == 0 ? margin : 0;
        int top = own.y() == 0 ? margin : 0;
        Workspace wide = work.resized(
                left + own.width() + (own.x() + own.width() == whole.width() ? margin : 0),
                top + own.height() + (own.y() + own.height() == whole.height() ? margin : 0));
        try (Frame padded = wide.program("resample.cl")
                        .draw("take_mirrored", input, work.shape().argument(), new int[] {-left, -top});
                Frame filtered = inner.render(wide, padded)) {
            return work.program("resample.cl")
                    .draw("take_mirrored", filtered, wide.shape().argument(), new int[] {left, top});
        }
    }

    /** One reflection at most; beyond that, its own edge goes on. */
    @Override
    public int padding(Region whole) {
        int wanted = Math.min(inner.reach(whole), Math.max(whole.width(), whole.height()));
        return Grid.parts(wanted, alignment()) * alignment();
    }

    @Override
    public int reach(Region whole) {
        return inner.reach(whole);
    }

    @Override
    public int alignment() {
        return inner.alignment();
    }

    @Override
    public boolean smooths() {
        return inner.smooths();
    }

    @Override
    public int planes(int channels) {
        return 2 * channels + inner.planes(channels);
    }
}
