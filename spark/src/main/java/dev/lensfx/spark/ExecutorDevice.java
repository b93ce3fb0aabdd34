package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.device.ComputeDevice;
import dev.lensfx.internal.device.DeviceChoice;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.device.DeviceWarmup;
import dev.lensfx.internal.device.Devices;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.jspecify.annotations.Nullable;

/** The OpenCL context that an executor's tasks share: one, or one for each GPU that Spark assigns to them. */
final class ExecutorDevice {

    private ExecutorDevice() {}

    static DevicePool of(@Nullable String name, @Nullable KernelSet kernels) {
        ResourceInformation gpus = TaskContext.get().resourcesJMap().get("gpu");

        String chosen = gpus != null
                ? Integer.toString(assigned(gpus.addresses()[0], Devices.all()).index())
                : new DeviceChoice(name, kernels).isAll() ? null : name;
        return DeviceWarmup.shared(new DeviceChoice(chosen, kernels), System.err::println);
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
