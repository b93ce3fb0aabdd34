package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.Device;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.LensFx;
import dev.lensfx.internal.system.Log;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a job may run on, in the order of trying: each device with its own kernel set, and then with the other. */
public final class Lineup {
    private record Choice(Device device, KernelSet kernels) {}

    private final Deque<Choice> left = new ArrayDeque<>();
    private final BiFunction<Device, KernelSet, LensFx> opener;

    /** There must be a device. {@code kernels} is null unless the user chose a set. */
    public Lineup(List<Device> devices, @Nullable KernelSet kernels, BiFunction<Device, KernelSet, LensFx> opener) {
        this.opener = opener;
        for (Device device : devices) {
            KernelSet own = device.defaultKernels();
            left.add(new Choice(device, kernels == null ? own : kernels));
            if (kernels == null) {
                left.add(new Choice(device, own == KernelSet.IMAGE ? KernelSet.VECTOR : KernelSet.IMAGE));
            }
        }
    }

    /** The first that opens, with a warning for each device before it. If none does, the first failure is thrown. */
    public synchronized LensFx next(Consumer<String> warnings) {
        Map<Device, LensFxException> failures = new LinkedHashMap<>();
        while (!left.isEmpty()) {
            Choice choice = left.remove();
            try {
                LensFx fx = opener.apply(choice.device(), choice.kernels());
                failures.forEach(
                        (device, why) -> warnings.accept("leaving out " + device.name() + ": " + why.getMessage()));
                return fx;
            } catch (LensFxException failure) {
                failures.putIfAbsent(choice.device(), failure);
            }
        }
        throw failures.values().stream().findFirst().orElseGet(() -> new LensFxException("no OpenCL device is left"));
    }

    /** For one whose kernels do not build; null if there is no other. */
    public @Nullable LensFx spare() {
        try {
            return next(warning -> Log.debug(Lineup.class, warning, null));
        } catch (LensFxException noneOpens) {
            return null;
        }
    }
}
