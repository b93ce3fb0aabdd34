package dev.lensfx.internal.device;

import java.util.Objects;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;
import org.jspecify.annotations.Nullable;

/** A compiled kernel of one {@link CommandQueue}. */
public final class Kernel {
    /** An argument that stands for a block of device memory. */
    public interface MemoryArgument {
        DeviceMemory memory();
    }

    final cl_kernel handle;
    final String name;

    private final int workGroupLimit;

    /** OpenCL keeps a kernel's arguments between launches, and most stay the same. Null where none is set. */
    private final @Nullable Object[] bound;

    Kernel(cl_kernel handle, String name, int argumentCount, int workGroupLimit) {
        this.handle = handle;
        this.name = name;
        this.bound = new Object[argumentCount];
        this.workGroupLimit = workGroupLimit;
    }

    /** The most work-items that a group of this kernel can have, which may be fewer than the device allows. */
    public int workGroupLimit() {
        return workGroupLimit;
    }

    void bind(Object[] arguments, ConstantTableCache tables) {
        if (arguments.length != bound.length) {
            throw new IllegalStateException(name + " takes " + bound.length + " arguments, not " + arguments.length);
        }
        for (int index = 0; index < arguments.length; index++) {
            Object value = valueOf(arguments[index], tables);
            if (!isBound(index, value)) {
                bound[index] = null;
                set(index, value);
                bound[index] = value;
            }
        }
    }

    /** A {@code cl_mem}, or an array of ints or floats that nobody else can change. */
    private Object valueOf(Object argument, ConstantTableCache tables) {
        if (argument instanceof MemoryArgument stored) {
            return stored.memory().handle;
        } else if (argument instanceof DeviceMemory memory) {
            return memory.handle;
        } else if (argument instanceof ConstantTable table) {
            return tables.bufferOf(table);
        } else if (argument instanceof Integer value) {
            return new int[] {value};
        } else if (argument instanceof Boolean value) {
            return new int[] {value ? 1 : 0};
        } else if (argument instanceof Float value) {
            return new float[] {value};
        } else if (argument instanceof int[] vector) {
            return vector.clone();
        } else if (argument instanceof float[] vector) {
            return vector.clone();
        }
        throw new IllegalStateException(
                name + " cannot take a " + argument.getClass().getSimpleName());
    }

    /** Memory is compared by identity, since a new block may have the address of one that was released. */
    @SuppressWarnings("ReferenceEquality")
    private boolean isBound(int index, Object value) {
        return value instanceof cl_mem ? value == bound[index] : Objects.deepEquals(value, bound[index]);
    }

    private void set(int index, Object value) {
        if (value instanceof int[] ints) {
            set(index, Sizeof.cl_int * ints.length, Pointer.to(ints));
        } else if (value instanceof float[] floats) {
            set(index, Sizeof.cl_float * floats.length, Pointer.to(floats));
        } else {
            set(index, Sizeof.cl_mem, Pointer.to((cl_mem) value));
        }
    }

    private void set(int index, int bytes, Pointer value) {
        int status = ClErrors.status(() -> CL.clSetKernelArg(handle, index, bytes, value));
        if (status != CL.CL_SUCCESS) {
            ClErrors.check("clSetKernelArg(" + name + ", " + index + ")", status);
        }
    }
}
