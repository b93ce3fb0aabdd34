package dev.lensfx.internal.opencl;

import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;

/** A compiled kernel of one {@link CommandQueue}. */
public final class Kernel {
    /** An argument that stands for a block of device memory. */
    public interface MemoryArgument {
        DeviceMemory memory();
    }

    final cl_kernel handle;
    final String name;
    private final int argumentCount;
    private final int workGroupLimit;

    Kernel(cl_kernel handle, String name, int argumentCount, int workGroupLimit) {
        this.handle = handle;
        this.name = name;
        this.argumentCount = argumentCount;
        this.workGroupLimit = workGroupLimit;
    }

    /** The most work-items that a group of this kernel can have, which may be fewer than the device allows. */
    public int workGroupLimit() {
        return workGroupLimit;
    }

    void bind(Object[] arguments, ConstantTableCache tables) {
        if (arguments.length != argumentCount) {
            throw new IllegalStateException(name + " takes " + argumentCount + " arguments, not " + arguments.length);
        }
        for (int index = 0; index < arguments.length; index++) {
            Object argument = arguments[index];
            if (argument instanceof MemoryArgument stored) {
                set(index, stored.memory().handle);
            } else if (argument instanceof DeviceMemory memory) {
                set(index, memory.handle);
            } else if (argument instanceof ConstantTable table) {
                set(index, tables.bufferOf(table));
            } else if (argument instanceof Integer value) {
                set(index, Sizeof.cl_int, Pointer.to(new int[] {value}));
            } else if (argument instanceof Boolean value) {
                set(index, Sizeof.cl_int, Pointer.to(new int[] {value ? 1 : 0}));
            } else if (argument instanceof Float value) {
                set(index, Sizeof.cl_float, Pointer.to(new float[] {value}));
            } else if (argument instanceof int[] vector) {
                set(index, Sizeof.cl_int * vector.length, Pointer.to(vector));
            } else if (argument instanceof float[] vector) {
                set(index, Sizeof.cl_float * vector.length, Pointer.to(vector));
            } else {
                throw new IllegalStateException(
                        name + " cannot take a " + argument.getClass().getSimpleName());
            }
        }
    }

    private void set(int index, cl_mem memory) {
        set(index, Sizeof.cl_mem, Pointer.to(memory));
    }

    private void set(int index, int bytes, Pointer value) {
        int status = ClErrors.status(() -> CL.clSetKernelArg(handle, index, bytes, value));
        if (status != CL.CL_SUCCESS) {
            ClErrors.check("clSetKernelArg(" + name + ", " + index + ")", status);
        }
    }
}
