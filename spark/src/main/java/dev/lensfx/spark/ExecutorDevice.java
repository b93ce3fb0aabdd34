package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.opencl.ComputeDevice;
import dev.lensfx.internal.render.DeviceFallback;
import dev.lensfx.internal.render.DevicePool;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.jspecify.annotations.Nullable;

/** The OpenCL context that an executor's tasks share: one, or one for each GPU that Spark assigns to them. */
final class ExecutorDevice {
    private static final Map<Integer, DevicePool> OPEN = new ConcurrentHashMap<>();

    private ExecutorDevice() {}

    static DevicePool of(@Nullable String name, @Nullable KernelSet kernels) {
        ResourceInformation gpus = TaskContext.get().resourcesJMap().get("gpu");

        ComputeDevice device = gpus != null
                ? assigned(gpus.addresses()[0], ComputeDevice.all())
                : name == null || name.equalsIgnoreCase("all") ? ComputeDevice.best() : ComputeDevice.find(name);
        boolean chosen = gpus != null || (name != null && !name.equalsIgnoreCase("all"));
        return OPEN.computeIfAbsent(device.index(), index -> {
            DeviceFallback fallback =
                    new DeviceFallback(chosen ? List.of(device) : ComputeDevice.all(), kernels, Engine::new);
            List<Engine> one = List.of(fallback.next(System.err::println));
            return new DevicePool(() -> one, 1, failed -> fallback.nextOrNull());
        });
    }

    /**
     * The GPU that Spark has assigned. Its address is an index among the machine's GPUs, but a container that was given
     * one GPU sees only that one.
     */
    private static ComputeDevice assigned(String address, List<ComputeDevice> devices) {
        List<ComputeDevice> gpus = devices.stream().filter(ComputeDevice::isGpu).toList();
        int index = gpus.size() == 1 ? 0 : address.matches("\\d{1,3}") ? Integer.parseInt(address) : gpus.size();
        if (index >= gpus.size()) {
            throw new LensFxException("Spark assigned the GPU " + address + ", but OpenCL shows " + gpus.size()
                    + " GPUs on this executor");
        }
        return gpus.get(index);
    }
}
