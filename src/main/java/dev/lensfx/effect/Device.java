package dev.lensfx.effect;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.opencl.ClDevice;
import dev.lensfx.internal.opencl.Limits;
import dev.lensfx.internal.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** An OpenCL device of this machine, to pass to {@link LensFx#open(Device)}. */
public final class Device {
    private final int index;
    private final ClDevice handle;
    private final Limits limits;

    private Device(int index, ClDevice handle, Limits limits) {
        this.index = index;
        this.handle = handle;
        this.limits = limits;
    }

    /**
     * Every usable device, the best first: dedicated GPUs, integrated ones, CPU runtimes, emulators. Empty if no OpenCL
     * runtime is installed.
     */
    public static List<Device> all() {
        List<ClDevice> handles = new ArrayList<>(ClDevice.all());
        handles.sort(Comparator.comparingInt(Device::rank));
        List<Device> devices = new ArrayList<>();
        for (ClDevice handle : handles) {
            devices.add(new Device(devices.size(), handle, handle.limits()));
        }
        return List.copyOf(devices);
    }

    private static int rank(ClDevice device) {
        if (device.isGpu()) {
            return device.sharesHostMemory() ? 1 : 0;
        }
        return device.isEmulated() ? 3 : 2;
    }

    /**
     * The first of {@link #all()}.
     *
     * @throws LensFxException if there is none
     */
    public static Device best() {
        return atLeastOne().get(0);
    }

    /**
     * The device with this index in {@link #all()}, or else the best one with this text in its name or its platform's
     * name, in any letter case. {@code pocl} finds the Portable Computing Language.
     *
     * @throws LensFxException if there is none
     */
    public static Device find(String indexOrName) {
        String wanted = indexOrName.strip().toLowerCase(Locale.ROOT);
        List<Device> devices = atLeastOne();
        List<String> known = new ArrayList<>();
        // One or two digits are an index; more are a model, such as 4090.
        boolean isIndex = wanted.matches("\\d{1,2}");
        for (Device device : devices) {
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

    private static List<Device> atLeastOne() {
        List<Device> devices = all();
        if (devices.isEmpty()) {
            throw new LensFxException("no OpenCL device found. Install your GPU's OpenCL driver, or PoCL to run on"
                    + " the CPU (Debian and Ubuntu: apt-get install pocl-opencl-icd).");
        }
        return devices;
    }

    /** The place in {@link #all()}. */
    public int index() {
        return index;
    }

    /** The name that the driver gives. */
    public String name() {
        return handle.name();
    }

    /** The name of the OpenCL runtime. */
    public String platform() {
        return handle.platform();
    }

    /** Whether this is real graphics hardware. */
    public boolean isGpu() {
        return handle.isGpu();
    }

    /** The kernel set that the device gets unless another is asked for. */
    public KernelSet defaultKernels() {
        return handle.isNativeCpu() || limits.imageSide() == 0 ? KernelSet.VECTOR : KernelSet.IMAGE;
    }

    /** Several lines for people to read: the runtime, the limits and the kernel set. */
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

    ClDevice handle() {
        return handle;
    }

    Limits limits() {
        return limits;
    }

    /** The same device under other limits, for tests. */
    Device limitedTo(Limits smaller) {
        return new Device(index, handle, smaller);
    }

    @Override
    public String toString() {
        return name();
    }
}
