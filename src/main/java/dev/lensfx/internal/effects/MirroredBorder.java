package dev.lensfx.internal.effects;

import dev.lensfx.effect.Border;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.NdRange;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.setting.SettingValues;

/**
 * Pads the picture with its reflections, runs the inner passes, and crops the result. The inner passes must treat all
 * pixels alike.
 */
public record MirroredBorder(Passes inner) implements Passes {
    /** The passes themselves, unless the values ask for a mirror. */
    public static Passes by(SettingValues values, Passes passes) {
        return values.get(CommonSettings.BORDER) == Border.MIRROR ? new MirroredBorder(passes) : passes;
    }

    @Override
    public DeviceImage render(Workspace workspace, DeviceImage input) {
        Region whole = workspace.whole();
        Region own = workspace.region();
        int margin = padding(whole);
        if (margin == 0) {
            return input;
        }
        int left = own.x() == 0 ? margin : 0;
        int top = own.y() == 0 ? margin : 0;
        Workspace wide = workspace.resized(
                left + own.width() + (own.x() + own.width() == whole.width() ? margin : 0),
                top + own.height() + (own.y() + own.height() == whole.height() ? margin : 0));
        try (DeviceImage padded = wide.program("resample.cl")
                        .draw("copy_mirrored", input, workspace.shape().argument(), new int[] {-left, -top});
                DeviceImage filtered = inner.render(wide, padded)) {
            return workspace
                    .program("resample.cl")
                    .draw("copy_mirrored", filtered, wide.shape().argument(), new int[] {left, top});
        }
    }

    /** At most the picture's longer side. Beyond the padding, the inner passes clamp to the edge. */
    @Override
    public int padding(Region whole) {
        int wanted = Math.min(inner.reach(whole), Math.max(whole.width(), whole.height()));
        return NdRange.ceilDiv(wanted, alignment()) * alignment();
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
    public boolean dithers() {
        return inner.dithers();
    }

    @Override
    public int planes(int channels, boolean usesImages) {
        return 2 * channels + inner.planes(channels, usesImages);
    }
}
