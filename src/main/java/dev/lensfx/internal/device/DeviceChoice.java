package dev.lensfx.internal.device;

import dev.lensfx.effect.KernelSet;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The devices that the user has asked for.
 *
 * @param name a device's index or a part of its name, or {@code all}; null for the best
 * @param kernels null for the set that suits each device
 */
public record DeviceChoice(@Nullable String name, @Nullable KernelSet kernels) implements Serializable {

    public static final DeviceChoice BEST = new DeviceChoice(null, null);

    public boolean isAll() {
        return "all".equalsIgnoreCase(name);
    }
}
