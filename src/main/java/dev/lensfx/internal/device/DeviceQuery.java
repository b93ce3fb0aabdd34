package dev.lensfx.internal.device;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.system.DriverCaches;
import dev.lensfx.internal.system.Log;
import java.util.ArrayList;
import java.util.List;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;

/** Asks the drivers for their devices, and for what each one is. */
record DeviceQuery(cl_platform_id platform, cl_device_id id) {

    /** In place of JOCL's CL_DEVICE_TYPE_ALL, which sets 64 bits where the standard sets 32. Mesa rejects that. */
    private static final long ANY_TYPE = CL.CL_DEVICE_TYPE_CPU | CL.CL_DEVICE_TYPE_GPU | CL.CL_DEVICE_TYPE_ACCELERATOR;

    /** Those that are available and have a compiler for OpenCL C 1.2, in the runtimes' own order. */
    static List<ComputeDevice> discover() {
        DriverCaches.prepare();
        int[] count = new int[1];
        if (!JoclLoader.load()
                || ClErrors.status(() -> CL.clGetPlatformIDs(0, null, count)) != CL.CL_SUCCESS
                || count[0] == 0) {
            return List.of();
        }
        cl_platform_id[] platforms = new cl_platform_id[count[0]];
        ClErrors.call("clGetPlatformIDs", () -> CL.clGetPlatformIDs(platforms.length, platforms, null));
        List<ComputeDevice> devices = new ArrayList<>();
        for (cl_platform_id platform : platforms) {
            try {
                addDevices(platform, devices);
            } catch (LensFxException failure) {
                Log.debug(DeviceQuery.class, "Skipping a platform without a working device", failure);
            }
        }
        return devices;
    }

    private static void addDevices(cl_platform_id platform, List<ComputeDevice> devices) {
        int[] count = new int[1];
        ClErrors.call("clGetDeviceIDs", () -> CL.clGetDeviceIDs(platform, ANY_TYPE, 0, null, count));
        cl_device_id[] ids = new cl_device_id[count[0]];
        ClErrors.call("clGetDeviceIDs", () -> CL.clGetDeviceIDs(platform, ANY_TYPE, ids.length, ids, null));
        for (cl_device_id id : ids) {
            DeviceQuery device = new DeviceQuery(platform, id);
            if (device.isUsable()) {
                devices.add(device.describe(devices.size()));
            }
        }
    }

    private boolean isUsable() {
        String version = text(CL.CL_DEVICE_VERSION);
        return !version.startsWith("OpenCL 1.0")
                && !version.startsWith("OpenCL 1.1")
                && number(CL.CL_DEVICE_AVAILABLE) != 0
                && number(CL.CL_DEVICE_COMPILER_AVAILABLE) != 0;
    }

    private ComputeDevice describe(int index) {
        String name = text(CL.CL_DEVICE_NAME);
        String platformName = ClErrors.text(
                "clGetPlatformInfo",
                (size, value, sizeOut) -> CL.clGetPlatformInfo(platform, CL.CL_PLATFORM_NAME, size, value, sizeOut));
        int lanes = (int) number(CL.CL_DEVICE_NATIVE_VECTOR_WIDTH_FLOAT);
        return new ComputeDevice(
                index, platform, id, name, platformName, text(CL.CL_DRIVER_VERSION), kindOf(name), lanes, limits());
    }

    @SuppressWarnings("deprecation") // OpenCL 2 deprecated the query for unified memory without a successor.
    private ComputeDevice.DeviceKind kindOf(String name) {
        long type = number(CL.CL_DEVICE_TYPE);
        if (name.startsWith("llvmpipe") || name.startsWith("Oclgrind")) {
            return ComputeDevice.DeviceKind.EMULATOR;
        }
        if ((type & CL.CL_DEVICE_TYPE_GPU) != 0) {
            return number(CL.CL_DEVICE_HOST_UNIFIED_MEMORY) != 0
                    ? ComputeDevice.DeviceKind.INTEGRATED_GPU
                    : ComputeDevice.DeviceKind.DEDICATED_GPU;
        }
        return (type & CL.CL_DEVICE_TYPE_CPU) != 0
                ? ComputeDevice.DeviceKind.CPU
                : ComputeDevice.DeviceKind.ACCELERATOR;
    }

    private DeviceLimits limits() {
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
