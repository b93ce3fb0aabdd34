package dev.lensfx.internal.lens;

import dev.lensfx.effect.Light;
import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.DeviceMemory;
import dev.lensfx.internal.device.KernelLauncher;
import dev.lensfx.internal.device.Passes;
import dev.lensfx.internal.device.TiledRenderer;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.AutoOrNumberType;
import dev.lensfx.internal.setting.DoubleType;
import dev.lensfx.internal.setting.Setting;
import java.util.Arrays;

/**
 * Brightens clipped lights before the lens blurs them. {@code auto} estimates the light that was really there, through
 * {@link ClippedLightPasses}. An amount is an artistic control: it brightens each small clipped spot until its bokeh
 * disc stands out.
 */
public final class Highlights {
    public static final Setting<AutoOrNumber> AMOUNT = Setting.of(
                    "highlights",
                    new AutoOrNumberType(new DoubleType("AMOUNT", 0, 10)),
                    "lens: opens clipped lights into bokeh; auto, the default for a photo, restores their light")
            .orElse(AutoOrNumber.OFF)
            .as(Setting.Role.LOOK_IF_GIVEN);

    /** As a share of the longer side. */
    private static final float USUAL_RADIUS = 0.0125f;

    private Highlights() {}

    /**
     * The radius in pixels within which other bright pixels show a pixel to be a surface and not a light. It grows with
     * the picture's size.
     */
    static int reach(Region whole) {
        return Math.min(256, Math.max(12, Math.max(whole.width(), whole.height()) / 64));
    }

    /**
     * The whole picture in linear light with its lights brightened, for a preview to be reduced from. An amount depends
     * on the blur, and is taken for the default radius.
     */
    public static TiledRenderer restoring(Image picture, AutoOrNumber amount) {
        Passes passes = amount.isAuto()
                ? new ClippedLightPasses(new ClippedLightEstimator(picture), null)
                : new EvenBoost(amount.number());
        return TiledRenderer.of(picture, passes, Light.LINEAR, SampleType.FLOAT);
    }

    private record EvenBoost(double amount) implements Passes {
        @Override
        public DeviceImage render(Workspace workspace, DeviceImage input) {
            Region whole = workspace.whole();
            float[] plane = new float[(int) (workspace.shape().bytes(1) / Float.BYTES)];
            Arrays.fill(plane, USUAL_RADIUS * Math.max(whole.width(), whole.height()));
            try (DeviceMemory radii = workspace.upload(plane)) {
                return boost(workspace, input, radii, amount);
            }
        }

        @Override
        public int reach(Region whole) {
            return Highlights.reach(whole) + 2;
        }

        @Override
        public int planes(int channels, boolean usesImages) {
            return 10 * channels + 2;
        }
    }

    static DeviceImage boost(Workspace workspace, DeviceImage input, DeviceMemory radii, double amount) {
        KernelLauncher program = workspace.program("lens/highlights.cl");
        float side = 2f * reach(workspace.whole()) + 1;
        try (DeviceImage bright = workspace.image();
                DeviceImage glow = workspace.image()) {
            program.run("mark_lights", input, radii, bright, glow);
            try (DeviceImage around = new BoxPasses(reach(workspace.whole())).render(workspace, bright);
                    DeviceImage lightColour = new BoxPasses(reach(workspace.whole()) / 2.0).render(workspace, glow)) {
                return program.draw("boost_lights", input, around, lightColour, radii, (float) amount, side * side);
            }
        }
    }
}
