package dev.lensfx.effect;

import dev.lensfx.opencl.Kernel;
import dev.lensfx.opencl.Memory;

/** A premultiplied float picture on the device, in the size and layout of its {@link Workspace}. */
record Frame(Memory memory) implements Kernel.Stored, AutoCloseable {
    @Override
    public void close() {
        memory.close();
    }
}
