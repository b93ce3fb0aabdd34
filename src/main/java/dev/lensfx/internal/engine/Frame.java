package dev.lensfx.internal.engine;

import dev.lensfx.internal.opencl.Kernel;
import dev.lensfx.internal.opencl.Memory;

/** A premultiplied float picture on the device, in the size and layout of its {@link Workspace}. */
public record Frame(Memory memory) implements Kernel.Stored, AutoCloseable {
    @Override
    public void close() {
        memory.close();
    }
}
