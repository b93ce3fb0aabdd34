package dev.lensfx.internal.opencl;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.system.DriverCaches;
import dev.lensfx.internal.system.Log;
import java.util.ArrayList;
import java.util.List;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;
import org.jspecify.annotations.Nullable;

/** An OpenCL device that can run the kernels: available, with a compiler for OpenCL C 1.2. */
public final class ClDevice {

    /** In place of JOCL's CL_DEVICE_TYPE_ALL, which sets 64 bits where the standard sets 32. Mesa rejects that. */
    private static final long ANY_TYPE = CL.CL_DEVICE_TYPE_CPU | CL.CL_DEVICE_TYPE_GPU | CL.CL_DEVICE_TYPE_ACCELERATOR;

    private static @Nullable List<ClDevice> found;

    final cl_platform_id platformId;
    final cl_device_id id;

    private ClDevice(cl_platform_id platformId, cl_device_id id) {
        this.platformId = platformId;
        this.id = id;
    }

    /** In the runtimes' own order; empty if there is no runtime. */
    public static synchronized List<ClDevice> all() {
        if (found == null) {
            found = SignalGuard.around(ClDevice::discover);
        }
        return found;
    }

    /** Loads JNA and JOCL, which {@link #all} would do too, but no driver. */
    public static void loadBindings() {
        SignalGuard.around(JoclLoader::load);
    }

    private static List<ClDevice> discover() {
        DriverCaches.prepare();
        int[] count = new int[1];
        if (!JoclLoader.load()
                || ClErrors.status(() -> CL.clGetPlatformIDs(0, null, count)) != CL.CL_SUCCESS
                || count[0] == 0) {
            return List.of();
        }
        cl_platform_id[] platforms = new cl_platform_id[count[0]];
        ClErrors.call("clGetPlatformIDs", () -> CL.clGetPlatformIDs(platforms.length, platforms, null));
        List<ClDevice> devices = new ArrayList<>();
        for (cl_platform_id platform : platforms) {
            try {
                addDevices(platform, devices);
            } catch (LensFxException failure) {
                Log.debug(ClDevice.class, "Skipping a platform without a working device", failure);
            }
        }
        return List.copyOf(devices);
    }

    private static void addDevices(cl_platform_id platform, List<ClDevice> devices) {
        int[] count = new int[1];
        ClErrors.call("clGetDeviceIDs", () -> CL.clGetDeviceIDs(platform, ANY_TYPE, 0, null, count));
        cl_device_id[] ids = new cl_device_id[count[0]];
        ClErrors.call("clGetDeviceIDs", () -> CL.clGetDeviceIDs(platform, ANY_TYPE, ids.length, ids, null));
        for (cl_device_id id : ids) {
            ClDevice device = new ClDevice(platform, id);
            String version = device.text(CL.CL_DEVICE_VERSION);
            if (!version.startsWith("OpenCL 1.0")
                    && !version.startsWith("OpenCL 1.1")
                    && device.number(CL.CL_DEVICE_AVAILABLE) != 0
                    && device.number(CL.CL_DEVICE_COMPILER_AVAILABLE) != 0) {
                devices.add(device);
            }
        }
    }

    public String name() {
        return text(CL.CL_DEVICE_NAME);
    }

    public String platform() {
        return ClErrors.text(
                "clGetPlatformInfo",
                (size, value, sizeOut) -> CL.clGetPlatformInfo(platformId, CL.CL_PLATFORM_NAME, size, value, sizeOut));
    }

    public String driver() {
        return text(CL.CL_DRIVER_VERSION);
    }

    /** A GPU's driver stack running on the CPU, or a simulator. Some of these call themselves GPUs. */
    public boolean isEmulated() {
        return name().startsWith("llvmpipe") || name().startsWith("Oclgrind");
    }

    public boolean isGpu() {
        return (number(CL.CL_DEVICE_TYPE) & CL.CL_DEVICE_TYPE_GPU) != 0 && !isEmulated();
    }

    /** A runtime that compiles for the CPU's own vector units. */
    public boolean isNativeCpu() {
        return (number(CL.CL_DEVICE_TYPE) & CL.CL_DEVICE_TYPE_CPU) != 0 && !isEmulated();
    }

    boolean isPocl() {
        return platform().equals("Portable Computing Language");
    }

    /** How many floats fit one of its SIMD registers. */
    public int registerLanes() {
        return (int) number(CL.CL_DEVICE_NATIVE_VECTOR_WIDTH_FLOAT);
    }

    @SuppressWarnings("deprecation") // OpenCL 2 deprecated the query without a successor.
    public boolean sharesHostMemory() {
        return number(CL.CL_DEVICE_HOST_UNIFIED_MEMORY) != 0;
    }

    public DeviceLimits limits() {
        long imageSide = number(CL.CL_DEVICE_IMAGE_SUPPORT) == 0
                ? 0
                : Math.min(number(CL.CL_DEVICE_IMAGE2D_MAX_WIDTH), number(CL.CL_DEVICE_IMAGE2D_MAX_HEIGHT));
        long[] sides = new long[(int) number(CL.CL_DEVICE_MAX_WORK_ITEM_DIMENSIONS)];
        ClErrors.call(
                "clGetDeviceInfo",
                () -> query(CL.CL_DEVICE_MAX_WORK_ITEM_SIZES)
                        .ask((long) Long.BYTES * sides.length, Pointer.to(sides), null));
        return new DeviceLimits(
                (int) number(CL.CL_DEVICE_MAX_COMPUTE_UNITS),
                (int) Math.min(number(CL.CL_DEVICE_MAX_WORK_GROUP_SIZE), sides[0]),
                number(CL.CL_DEVICE_LOCAL_MEM_SIZE),
                (int) imageSide,
                number(CL.CL_DEVICE_MAX_MEM_ALLOC_SIZE),
                number(CL.CL_DEVICE_GLOBAL_MEM_SIZE),
                (int) sides[1]);
    }

    private String text(int parameter) {
        return ClErrors.text("clGetDeviceInfo", query(parameter));
    }

    private long number(int parameter) {
        return ClErrors.number("clGetDeviceInfo", query(parameter));
    }

    private ClErrors.Query query(int parameter) {
        return (size, value, sizeOut) -> CL.clGetDeviceInfo(id, parameter, size, value, sizeOut);
    }
}
