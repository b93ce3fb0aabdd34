package dev.lensfx.internal.device;

import dev.lensfx.internal.system.Log;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_context;
import org.jocl.cl_device_id;
import org.jocl.cl_kernel;
import org.jocl.cl_program;

/** Builds a program when one of its kernels is first asked for, and keeps the most recently used ones. */
public final class ProgramCache {
    /** More than the library has; the bound is for users who edit an effect of their own again and again. */
    private static final int MOST_PROGRAMS = 64;

    /** Defines the include guard of Clang's opencl-c.h; see kernels/vector/builtins.cl. */
    private static final String WITHOUT_HEADER = " -D _OPENCL_H_ -D DECLARE_BUILTINS";

    private static volatile boolean keptUntilExit;

    private record CompiledProgram(cl_program handle, Map<String, Kernel> kernels) {}

    private final cl_context context;
    private final ComputeDevice device;
    private final Map<ProgramSource, CompiledProgram> built = new LinkedHashMap<>(16, 0.75f, true);

    ProgramCache(cl_context context, ComputeDevice device) {
        this.context = context;
        this.device = device;
    }

    /** For a process that exits after one job. PoCL takes 10 ms to release a program, which the exit does anyway. */
    public static void keepUntilExit() {
        keptUntilExit = true;
    }

    Kernel kernel(ProgramSource source, String name) {
        CompiledProgram program = built.get(source);
        if (program == null) {
            if (built.size() == MOST_PROGRAMS) {
                releaseOldest();
            }
            program = new CompiledProgram(
                    CompileNotifier.during(() -> SignalGuard.around(() -> build(source))), new HashMap<>());
            built.put(source, program);
        }
        cl_program handle = program.handle();
        return program.kernels().computeIfAbsent(name, absent -> createKernel(source, handle, name));
    }

    private cl_program build(ProgramSource source) {
        if (source.declaresItsBuiltins() && device.isPoclOnCpu()) {
            try {
                return build(source, source.allOptions() + WITHOUT_HEADER);
            } catch (KernelBuildException failure) {
                Log.debug(ProgramCache.class, source.file() + " needs the runtime's own header", failure);
            }
        }
        // PoCL and Mesa have caches of their own, and a user's effect changes too often to be worth keeping.
        boolean isKept = !device.isPoclOnCpu()
                && !device.isEmulated()
                && source.appendix().isEmpty();
        return isKept ? loadOrBuild(source) : build(source, source.allOptions());
    }

    private cl_program loadOrBuild(ProgramSource source) {
        ProgramBinaries binaries = ProgramBinaries.inCache(device);
        byte[] kept = binaries.read(source).orElse(null);
        if (kept != null) {
            try {
                return build(fromBinary(kept), source, source.allOptions());
            } catch (DeviceException refused) {
                Log.debug(ProgramCache.class, "The driver refuses its own binary of " + source.file(), refused);
            }
        }
        cl_program program = build(source, source.allOptions());
        binaryOf(program).ifPresent(binary -> binaries.write(source, binary));
        return program;
    }

    private cl_program fromBinary(byte[] binary) {
        cl_device_id[] devices = {device.id()};
        long[] lengths = {binary.length};
        return ClErrors.create(
                "clCreateProgramWithBinary",
                status -> CL.clCreateProgramWithBinary(
                        context, 1, devices, lengths, new byte[][] {binary}, null, status));
    }

    /** Empty if the driver gives none. */
    private static Optional<byte[]> binaryOf(cl_program program) {
        long[] length = new long[1];
        ClErrors.status(() ->
                CL.clGetProgramInfo(program, CL.CL_PROGRAM_BINARY_SIZES, Sizeof.size_t, Pointer.to(length), null));
        byte[] binary = new byte[(int) length[0]];
        Pointer target = Pointer.to(Pointer.to(binary));
        return binary.length > 0
                        && ClErrors.status(() -> CL.clGetProgramInfo(
                                        program, CL.CL_PROGRAM_BINARIES, Sizeof.POINTER, target, null))
                                == CL.CL_SUCCESS
                ? Optional.of(binary)
                : Optional.empty();
    }

    private cl_program build(ProgramSource source, String options) {
        String[] text = {source.text()};
        cl_program program = ClErrors.create(
                "clCreateProgramWithSource", status -> CL.clCreateProgramWithSource(context, 1, text, null, status));
        return build(program, source, options);
    }

    private cl_program build(cl_program program, ProgramSource source, String options) {
        cl_device_id[] devices = {device.id()};
        int status = ClErrors.status(() -> CL.clBuildProgram(program, 1, devices, options, null, null));
        if (status != CL.CL_SUCCESS) {
            try {
                throw failureOf("clBuildProgram", status, program, source);
            } finally {
                ClErrors.release(() -> CL.clReleaseProgram(program));
            }
        }
        return program;
    }

    /** A lost context or a full device is not the program's fault. */
    private DeviceException failureOf(String call, int status, cl_program program, ProgramSource source) {
        DeviceException failure = ClErrors.failureOf(call, status);
        // OpenCL's codes for a bad binary, option, program or kernel are consecutive.
        boolean ofProgram = status <= CL.CL_INVALID_BINARY && status >= CL.CL_INVALID_KERNEL;
        if (!ofProgram && status != CL.CL_BUILD_PROGRAM_FAILURE && status != CL.CL_COMPILER_NOT_AVAILABLE) {
            return failure;
        }
        String log = ClErrors.text(
                "clGetProgramBuildInfo",
                (size, value, sizeOut) ->
                        CL.clGetProgramBuildInfo(program, device.id(), CL.CL_PROGRAM_BUILD_LOG, size, value, sizeOut));
        return new KernelBuildException(
                source.file() + " does not compile on " + device.name() + " (" + CL.stringFor_errorCode(status) + ")",
                log);
    }

    /** Apple's driver reports a failed compile only here. */
    private Kernel createKernel(ProgramSource source, cl_program program, String name) {
        cl_kernel handle;
        try {
            handle = ClErrors.create("clCreateKernel", status -> CL.clCreateKernel(program, name, status));
        } catch (DeviceException failure) {
            throw failureOf("clCreateKernel(" + name + ")", failure.status(), program, source);
        }
        long arguments = ClErrors.number(
                "clGetKernelInfo",
                (size, value, sizeOut) -> CL.clGetKernelInfo(handle, CL.CL_KERNEL_NUM_ARGS, size, value, sizeOut));
        long workGroup = ClErrors.number(
                "clGetKernelWorkGroupInfo",
                (size, value, sizeOut) -> CL.clGetKernelWorkGroupInfo(
                        handle, device.id(), CL.CL_KERNEL_WORK_GROUP_SIZE, size, value, sizeOut));
        return new Kernel(handle, name, (int) arguments, (int)
                Math.min(workGroup, device.limits().workGroup()));
    }

    void close() {
        while (!built.isEmpty() && !keptUntilExit) {
            releaseOldest();
        }
    }

    private void releaseOldest() {
        Map.Entry<ProgramSource, CompiledProgram> oldest =
                built.entrySet().iterator().next();
        CompiledProgram program = oldest.getValue();
        built.remove(oldest.getKey());
        for (Kernel kernel : program.kernels().values()) {
            ClErrors.release(() -> CL.clReleaseKernel(kernel.handle));
        }
        ClErrors.release(() -> CL.clReleaseProgram(program.handle()));
    }
}
