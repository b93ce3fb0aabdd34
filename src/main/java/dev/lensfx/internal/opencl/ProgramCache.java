package dev.lensfx.internal.opencl;

import dev.lensfx.internal.system.Log;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jocl.CL;
import org.jocl.cl_context;
import org.jocl.cl_device_id;
import org.jocl.cl_kernel;
import org.jocl.cl_program;

/** Builds a program when one of its kernels is first asked for, and keeps the most recently used ones. */
public final class ProgramCache {
    /** More than the library has; the bound is for users who edit an effect of their own again and again. */
    private static final int MOST_PROGRAMS = 64;
    /** Blurs decay towards 0, and denormal numbers are slow on many CPUs. */
    private static final String OPTIONS = "-cl-std=CL1.2 -cl-denorms-are-zero -w ";

    /** Defines the include guard of Clang's opencl-c.h; see kernels/vector/builtins.cl. */
    private static final String WITHOUT_HEADER = " -D _OPENCL_H_ -D DECLARE_BUILTINS";

    private static volatile boolean keptUntilExit;

    private record CompiledProgram(cl_program handle, Map<String, Kernel> kernels) {}

    private final cl_context context;
    private final ClDevice device;
    private final int workGroupLimit;
    private final Map<ProgramSource, CompiledProgram> built = new LinkedHashMap<>(16, 0.75f, true);

    ProgramCache(cl_context context, ClDevice device, int workGroupLimit) {
        this.context = context;
        this.device = device;
        this.workGroupLimit = workGroupLimit;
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
        return program.kernels().computeIfAbsent(name, absent -> createKernel(handle, name));
    }

    private cl_program build(ProgramSource source) {
        if (source.declaresItsBuiltins() && device.isPocl() && device.isNativeCpu()) {
            try {
                return build(source, source.options() + WITHOUT_HEADER);
            } catch (KernelBuildException failure) {
                Log.debug(ProgramCache.class, source.file() + " needs the runtime's own header", failure);
            }
        }
        return build(source, source.options());
    }

    private cl_program build(ProgramSource source, String options) {
        String[] text = {source.text()};
        cl_program program = ClErrors.create(
                "clCreateProgramWithSource", status -> CL.clCreateProgramWithSource(context, 1, text, null, status));
        cl_device_id[] devices = {device.id};
        int status = ClErrors.status(() -> CL.clBuildProgram(program, 1, devices, OPTIONS + options, null, null));
        if (status != CL.CL_SUCCESS) {
            String log = ClErrors.text(
                    "clGetProgramBuildInfo",
                    (size, value, sizeOut) -> CL.clGetProgramBuildInfo(
                            program, device.id, CL.CL_PROGRAM_BUILD_LOG, size, value, sizeOut));
            ClErrors.call("clReleaseProgram", () -> CL.clReleaseProgram(program));
            throw new KernelBuildException(
                    source.file() + " does not compile on " + device.name() + " (" + CL.stringFor_errorCode(status)
                            + ")",
                    log);
        }
        return program;
    }

    private Kernel createKernel(cl_program program, String name) {
        cl_kernel handle =
                ClErrors.create("clCreateKernel(" + name + ")", status -> CL.clCreateKernel(program, name, status));
        long arguments = ClErrors.number(
                "clGetKernelInfo",
                (size, value, sizeOut) -> CL.clGetKernelInfo(handle, CL.CL_KERNEL_NUM_ARGS, size, value, sizeOut));
        long workGroup = ClErrors.number(
                "clGetKernelWorkGroupInfo",
                (size, value, sizeOut) -> CL.clGetKernelWorkGroupInfo(
                        handle, device.id, CL.CL_KERNEL_WORK_GROUP_SIZE, size, value, sizeOut));
        return new Kernel(handle, name, (int) arguments, (int) Math.min(workGroup, workGroupLimit));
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
            ClErrors.call("clReleaseKernel", () -> CL.clReleaseKernel(kernel.handle));
        }
        ClErrors.call("clReleaseProgram", () -> CL.clReleaseProgram(program.handle()));
    }
}
