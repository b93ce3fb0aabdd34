package dev.lensfx.internal.device;

import java.util.function.Consumer;
import org.jocl.cl_mem;

/** A buffer or an image on loan from a {@link MemoryPool}. Its content is undefined at first. */
public final class DeviceMemory implements AutoCloseable {
    /** An RGBA float image, or a buffer if width and height are 0. */
    record Layout(long bytes, int width, int height) {}

    final cl_mem handle;
    final Layout layout;
    private final Consumer<DeviceMemory> takeBack;

    DeviceMemory(cl_mem handle, Layout layout, Consumer<DeviceMemory> takeBack) {
        this.handle = handle;
        this.layout = layout;
        this.takeBack = takeBack;
    }

    /** Returns the block for reuse. Kernels that are already queued still see it, as the queue runs in order. */
    @Override
    public void close() {
        takeBack.accept(this);
    }
}
