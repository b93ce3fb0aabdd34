package dev.lensfx.internal.access;

import dev.lensfx.effect.Device;
import dev.lensfx.effect.Effect;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.LensFx;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.engine.Passes;
import dev.lensfx.internal.opencl.ClDevice;
import dev.lensfx.internal.opencl.Profile;
import org.jspecify.annotations.Nullable;

/** What lies behind a {@link LensFx} and an {@link Effect}. */
public interface EffectAccess {
    Backdoor<EffectAccess> DOOR = new Backdoor<>(LensFx.class);

    /** With a profile, each of the device's commands is timed into it. */
    LensFx open(Device device, KernelSet kernels, @Nullable Profile profile);

    ClDevice handleOf(Device device);

    Engine engineOf(LensFx fx);

    Passes passesOf(Effect effect);
}
