package dev.lensfx.internal.effects.lens;

import dev.lensfx.internal.effects.BoxPasses;
import dev.lensfx.internal.engine.DeviceImage;
import dev.lensfx.internal.engine.KernelLauncher;
import dev.lensfx.internal.engine.Region;
import dev.lensfx.internal.engine.Workspace;
import dev.lensfx.internal.opencl.DeviceMemory;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.AutoOrNumberType;
import dev.lensfx.internal.setting.DoubleType;
import dev.lensfx.internal.setting.Setting;

/** The launches that brighten clipped lights before the lens method. */
public final class Highlights {
    public static final Setting<AutoOrNumber> AMOUNT = Setting.of(
                    "highlights",
                    new AutoOrNumberType(new DoubleType("AMOUNT", 0, 10)),
                    "lens: opens clipped lights into bokeh; auto, as with estimated depth, finds lamps")
            .orElse(AutoOrNumber.OFF)
            .as(Setting.Role.LOOK_IF_GIVEN);

    private Highlights() {}

    /** How far around a pixel other bright ones count against it. It follows the picture's size. */
    static int reach(Region whole) {
        return Math.min(256, Math.max(12, Math.max(whole.width(), whole.height()) / 64));
    }

    static DeviceImage boost(Workspace workspace, DeviceImage input, DeviceMemory radii, AutoOrNumber amount) {
        KernelLauncher program = workspace.program("lens/highlights.cl");
        float side = 2f * reach(workspace.whole()) + 1;
        try (DeviceImage bright = workspace.image();
                DeviceImage glow = workspace.image()) {
            program.run("mark_lights", input, radii, bright, glow);
            try (DeviceImage around = new BoxPasses(reach(workspace.whole())).render(workspace, bright);
                    DeviceImage tint = new BoxPasses(reach(workspace.whole()) / 2.0).render(workspace, glow)) {
                return program.draw(
                        "boost_lights",
                        input,
                        around,
                        tint,
                        radii,
                        amount.isAuto() ? -1f : (float) amount.number(),
                        side * side);
            }
        }
    }
}
