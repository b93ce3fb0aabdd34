package dev.lensfx.internal.opencl;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * A usable OpenCL device with its rank among the others, and the limits to keep within. The API's {@code Device} wraps
 * it.
 */
public final class ComputeDevice {
    private final int index;
    private final ClDevice handle;
    private final DeviceLimits limits;

    private ComputeDevice(int index, ClDevice handle, DeviceLimits limits) {
        this.index = index;
        this.handle = handle;
        this.limits = limits;
    }

    /** The best first: dedicated GPUs, integrated ones, CPU runtimes, emulators. */
    public static List<ComputeDevice> all() {
        List<ClDevice> handles = new ArrayList<>(ClDevice.all());
        handles.sort(Comparator.comparingInt(ComputeDevice::rank));
        List<ComputeDevice> devices = new ArrayList<>();
        for (ClDevice handle : handles) {
            devices.add(new ComputeDevice(devices.size(), handle, handle.limits()));
        }
        return List.copyOf(devices);
    }

    private static int rank(ClDevice device) {
        if (device.isGpu()) {
            return device.sharesHostMemory() ? 1 : 0;
        }
        return device.isEmulated() ? 3 : 2;
    }

    public static ComputeDevice best() {
        return atLeastOne().get(0);
    }

    /** By its index, or by a part of its name or its platform's. */
    public static ComputeDevice find(String indexOrName) {
        String wanted = indexOrName.strip().toLowerCase(Locale.ROOT);
        List<ComputeDevice> devices = atLeastOne();
        List<String> known = new ArrayList<>();
        // One or two digits are an index; more are a model, such as 4090.
        boolean isIndex = wanted.matches("\\d{1,2}");
        for (ComputeDevice device : devices) {
            String names = (device.name() + "\n" + device.platform())
                    .toLowerCase(Locale.ROOT)
                    .replace("portable computing language", "portable computing language pocl");
            if (isIndex ? Integer.parseInt(wanted) == device.index : names.contains(wanted)) {
                return device;
            }
            known.add(device.index + " (" + device.name() + ")");
        }
        throw new LensFxException(
                "no OpenCL device matches '" + indexOrName + "'. There are: " + String.join(", ", known));
    }

    private static List<ComputeDevice> atLeastOne() {
        List<ComputeDevice> devices = all();
        if (devices.isEmpty()) {
            throw new LensFxException("no OpenCL device found. Install your GPU's OpenCL driver, or PoCL to run on"
                    + " the CPU (Debian and Ubuntu: apt-get install pocl-opencl-icd).");
        }
        return devices;
    }

    public int index() {
        return index;
    }

    public String name() {
        return handle.name();
    }

    public String platform() {
        return handle.platform();
    }

    public boolean isGpu() {
        return handle.isGpu();
    }

    public KernelSet defaultKernels() {
        return handle.isNativeCpu() || limits.imageSide() == 0 ? KernelSet.VECTOR : KernelSet.IMAGE;
    }

    public String describe() {
        String kind = isGpu() ? "GPU" : handle.isEmulated() ? "GPU emulated on the CPU" : "CPU";
        return index + ": " + name()
                + "\n   runtime  " + platform() + " " + handle.driver() + ", " + kind
                + "\n   kernels  " + Text.word(defaultKernels())
                + "\n   compute  " + limits.computeUnits() + " units, " + limits.workGroup() + " work-items and "
                + (limits.localBytes() >> 10) + " KB of local memory a group"
                + "\n   memory   " + (limits.memoryBytes() >> 20) + " MB, " + (limits.allocationBytes() >> 20)
                + " MB in one allocation, "
                + (limits.imageSide() == 0 ? "no images" : "images of " + limits.imageSide() + " pixels a side");
    }

    public ClDevice handle() {
        return handle;
    }

    public DeviceLimits limits() {
        return limits;
    }

    /** The same device under smaller limits, for tests. */
    public ComputeDevice limitedTo(DeviceLimits smaller) {
        return new ComputeDevice(index, handle, smaller);
    }

    @Override
    public String toString() {
        return name();
    }
}
