package dev.lensfx.internal.device;

import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.system.Text;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;

/**
 * An OpenCL device that can run the kernels. The API's {@code Device} wraps it.
 *
 * @param index its place in {@link Devices#all}
 * @param registerLanes how many floats fit one of its SIMD registers
 */
public record ComputeDevice(
        int index,
        cl_platform_id platformId,
        cl_device_id id,
        String name,
        String platform,
        String driver,
        DeviceKind kind,
        int registerLanes,
        DeviceLimits limits) {

    /** The best first. */
    public enum DeviceKind {
        DEDICATED_GPU,
        INTEGRATED_GPU,
        /** A runtime that compiles for the CPU's own vector units. */
        CPU,
        ACCELERATOR,
        /** A GPU's driver stack running on the CPU, or a simulator. Some of these call themselves GPUs. */
        EMULATOR
    }

    public boolean isGpu() {
        return kind == DeviceKind.DEDICATED_GPU || kind == DeviceKind.INTEGRATED_GPU;
    }

    public boolean isNativeCpu() {
        return kind == DeviceKind.CPU;
    }

    public boolean isEmulated() {
        return kind == DeviceKind.EMULATOR;
    }

    boolean isPoclOnCpu() {
        return isNativeCpu() && platform.equals("Portable Computing Language");
    }

    public KernelSet defaultKernels() {
        return isNativeCpu() || limits.imageSide() == 0 ? KernelSet.VECTOR : KernelSet.IMAGE;
    }

    public String describe() {
        return index + ": " + name
                + "\n   runtime  " + platform + " " + driver + ", "
                + (isGpu() ? "GPU" : isEmulated() ? "GPU emulated on the CPU" : "CPU")
                + "\n   kernels  " + Text.word(defaultKernels())
                + "\n   compute  " + limits.computeUnits() + " units, " + limits.workGroup() + " work-items and "
                + (limits.localBytes() >> 10) + " KB of local memory a group"
                + "\n   memory   " + (limits.memoryBytes() >> 20) + " MB, " + (limits.allocationBytes() >> 20)
                + " MB in one allocation, "
                + (limits.imageSide() == 0 ? "no images" : "images of " + limits.imageSide() + " pixels a side");
    }

    /** Tests use other kinds and smaller limits to stand in for a GPU. */
    public ComputeDevice with(int otherIndex, DeviceKind otherKind, DeviceLimits otherLimits) {
        return new ComputeDevice(
                otherIndex, platformId, id, name, platform, driver, otherKind, registerLanes, otherLimits);
    }

    @Override
    public String toString() {
        return name;
    }
}
