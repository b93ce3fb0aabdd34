package dev.lensfx.internal.lens;

import dev.lensfx.internal.device.DeviceImage;
import dev.lensfx.internal.device.Workspace;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.setting.AutoOrNumber;
import dev.lensfx.internal.setting.AutoOrNumberType;
import dev.lensfx.internal.setting.DoubleType;
import dev.lensfx.internal.setting.Setting;

/** Puts back the sensor noise that the lens has blurred away, so that blurred and sharp parts match. */
public record Grain(NoiseProfile noise, int seed) {
    public static final Setting<AutoOrNumber> AMOUNT = Setting.of(
                    "grain",
                    new AutoOrNumberType(new DoubleType("LEVELS", 0, 30)),
                    "lens: noise for the blur, in levels of 255; auto matches the photo")
            .orElse(AutoOrNumber.OFF);

    /** Not a command-line option: a job derives the seed from each picture's name. */
    public static final Setting<Integer> SEED = Setting.integer(
                    "seed", "N", Integer.MIN_VALUE, Integer.MAX_VALUE, "of the grain")
            .orElse(0);

    DeviceImage addTo(Workspace workspace, DeviceImage blurred, CocMap coc) {
        int[] place = {workspace.region().x(), workspace.region().y(), seed, workspace.linear() ? 1 : 0};
        float[] character = {(float) noise.colour(), (float) noise.spread()};
        return workspace
                .program("lens/grain.cl")
                .draw("add_grain", blurred, workspace.radii(coc), place, noise.deviations(), character);
    }
}
