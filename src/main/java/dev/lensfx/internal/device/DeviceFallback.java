package dev.lensfx.internal.device;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.system.Log;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Opens the first device that works. Each device is tried with its preferred kernel set, and then with the other set.
 */
final class DeviceFallback {
    private record Candidate(ComputeDevice device, KernelSet kernels) {}

    private final Deque<Candidate> remaining = new ArrayDeque<>();
    private final BiFunction<ComputeDevice, KernelSet, Engine> opener;

    /** There must be a device. {@code kernels} is null unless the user chose a set. */
    DeviceFallback(
            List<ComputeDevice> devices,
            @Nullable KernelSet kernels,
            BiFunction<ComputeDevice, KernelSet, Engine> opener) {
        this.opener = opener;
        for (ComputeDevice device : devices) {
            KernelSet preferred = device.defaultKernels();
            remaining.add(new Candidate(device, kernels == null ? preferred : kernels));
            if (kernels == null) {
                remaining.add(new Candidate(device, preferred == KernelSet.IMAGE ? KernelSet.VECTOR : KernelSet.IMAGE));
            }
        }
    }

    /**
     * Opens the next candidate that works, and warns of each device that failed before it. If none opens, it throws the
     * first failure.
     */
    synchronized Engine next(Consumer<String> warnings) {
        Map<ComputeDevice, LensFxException> failures = new LinkedHashMap<>();
        while (!remaining.isEmpty()) {
            Candidate candidate = remaining.remove();
            try {
                Engine engine = opener.apply(candidate.device(), candidate.kernels());
                failures.forEach((device, failure) ->
                        warnings.accept("leaving out " + device.name() + ": " + failure.getMessage()));
                return engine;
            } catch (LensFxException failure) {
                failures.putIfAbsent(candidate.device(), failure);
            }
        }
        throw failures.values().stream().findFirst().orElseGet(() -> new LensFxException("no OpenCL device is left"));
    }

    /** Like {@link #next}, after a failure; null if no other opens. Only a failed build needs the other kernel set. */
    synchronized @Nullable Engine inPlaceOf(Engine failed, DeviceException failure) {
        if (!(failure instanceof KernelBuildException)) {
            remaining.removeIf(candidate -> candidate.device().equals(failed.device()));
        }
        try {
            return next(warning -> Log.debug(DeviceFallback.class, warning, null));
        } catch (LensFxException noneOpens) {
            return null;
        }
    }
}
