package dev.lensfx.internal.device;

/** A premultiplied float picture on the device, in the size and layout of its {@link Workspace}. */
public record DeviceImage(DeviceMemory memory) implements Kernel.MemoryArgument, AutoCloseable {
    @Override
    public void close() {
        memory.close();
    }
}
