package dev.lensfx.internal.render;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.opencl.ComputeDevice;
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
public final class DeviceFallback {
    private record Candidate(ComputeDevice device, KernelSet kernels) {}

    private final Deque<Candidate> left = new ArrayDeque<>();
    private final BiFunction<ComputeDevice, KernelSet, Engine> opener;

    /** There must be a device. {@code kernels} is null unless the user chose a set. */
    public DeviceFallback(
            List<ComputeDevice> devices,
            @Nullable KernelSet kernels,
            BiFunction<ComputeDevice, KernelSet, Engine> opener) {
        this.opener = opener;
        for (ComputeDevice device : devices) {
            KernelSet own = device.defaultKernels();
            left.add(new Candidate(device, kernels == null ? own : kernels));
            if (kernels == null) {
                left.add(new Candidate(device, own == KernelSet.IMAGE ? KernelSet.VECTOR : KernelSet.IMAGE));
            }
        }
    }

    /** The first that opens, with a warning for each device before it. If none does, the first failure is thrown. */
    public synchronized Engine next(Consumer<String> warnings) {
        Map<ComputeDevice, LensFxException> failures = new LinkedHashMap<>();
        while (!left.isEmpty()) {
            Candidate choice = left.remove();
            try {
                Engine engine = opener.apply(choice.device(), choice.kernels());
                failures.forEach(
                        (device, why) -> warnings.accept("leaving out " + device.name() + ": " + why.getMessage()));
                return engine;
            } catch (LensFxException failure) {
                failures.putIfAbsent(choice.device(), failure);
            }
        }
        throw failures.values().stream().findFirst().orElseGet(() -> new LensFxException("no OpenCL device is left"));
    }

    /** For one whose kernels do not build; null if there is no other. */
    public @Nullable Engine nextOrNull() {
        try {
            return next(warning -> Log.debug(DeviceFallback.class, warning, null));
        } catch (LensFxException noneOpens) {
            return null;
        }
    }
}
