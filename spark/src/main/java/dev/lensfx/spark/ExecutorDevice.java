package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.Device;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.effect.LensFx;
import dev.lensfx.internal.batch.Devices;
import dev.lensfx.internal.batch.Lineup;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.jspecify.annotations.Nullable;

/** The OpenCL context that an executor's tasks share: one, or one for each GPU that Spark assigns to them. */
final class ExecutorDevice {
    private static final Map<Integer, Devices> OPEN = new ConcurrentHashMap<>();

    private ExecutorDevice() {}

    static Devices of(@Nullable String name, @Nullable KernelSet kernels) {
        ResourceInformation gpus = TaskContext.get().resourcesJMap().get("gpu");

        Device device = gpus != null
                ? assigned(gpus.addresses()[0], Device.all())
                : name == null || name.equalsIgnoreCase("all") ? Device.best() : Device.find(name);
        boolean chosen = gpus != null || (name != null && !name.equalsIgnoreCase("all"));
        return OPEN.computeIfAbsent(device.index(), index -> {
            Lineup lineup = new Lineup(chosen ? List.of(device) : Device.all(), kernels, LensFx::open);
            List<LensFx> one = List.of(lineup.next(System.err::println));
            return new Devices(() -> one, 1, failed -> lineup.spare());
        });
    }

    /** Spark's address is an index among the machine's GPUs. A container that was given one GPU sees only that. */
    private static Device assigned(String address, List<Device> devices) {
        List<Device> gpus = devices.stream().filter(Device::isGpu).toList();
        int index = gpus.size() == 1 ? 0 : address.matches("\\d{1,3}") ? Integer.parseInt(address) : gpus.size();
        if (index >= gpus.size()) {
            throw new LensFxException("Spark assigned the GPU " + address + ", but OpenCL shows " + gpus.size()
                    + " GPUs on this executor");
        }
        return gpus.get(index);
    }
}
