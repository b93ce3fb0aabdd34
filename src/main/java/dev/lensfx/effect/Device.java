package dev.lensfx.effect;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.device.ComputeDevice;
import dev.lensfx.internal.device.Devices;
import java.util.List;

/** An OpenCL device of this machine, to pass to {@link LensFx#open(Device)}. */
public final class Device {
    private final ComputeDevice device;

    Device(ComputeDevice device) {
        this.device = device;
    }

    /**
     * Every usable device, the best first: dedicated GPUs, integrated ones, CPU runtimes, emulators. Empty if no OpenCL
     * runtime is installed.
     */
    public static List<Device> all() {
        return Devices.all().stream().map(Device::new).toList();
    }

    /**
     * The first of {@link #all()}.
     *
     * @throws LensFxException if there is none
     */
    public static Device best() {
        return new Device(Devices.best());
    }

    /**
     * The device with this index in {@link #all()}, or else the best one with this text in its name or its platform's
     * name, in any letter case. {@code pocl} finds the Portable Computing Language.
     *
     * @throws LensFxException if there is none
     */
    public static Device find(String indexOrName) {
        return new Device(Devices.find(indexOrName));
    }

    /** The place in {@link #all()}. */
    public int index() {
        return device.index();
    }

    /** The name that the driver gives. */
    public String name() {
        return device.name();
    }

    /** The name of the OpenCL runtime. */
    public String platform() {
        return device.platform();
    }

    /** Whether this is real graphics hardware. */
    public boolean isGpu() {
        return device.isGpu();
    }

    /** The kernel set that the device gets unless another is asked for. */
    public KernelSet defaultKernels() {
        return device.defaultKernels();
    }

    /** Several lines for people to read: the runtime, the limits and the kernel set. */
    public String describe() {
        return device.describe();
    }

    ComputeDevice computeDevice() {
        return device;
    }

    @Override
    public String toString() {
        return name();
    }
}
