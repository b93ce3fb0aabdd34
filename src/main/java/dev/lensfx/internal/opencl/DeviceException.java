package dev.lensfx.internal.opencl;

import dev.lensfx.LensFxException;
import org.jspecify.annotations.Nullable;

/** An OpenCL call failed. Another device may well do the same work. */
public sealed class DeviceException extends LensFxException permits KernelBuildException {
    private static final long serialVersionUID = 1L;

    private final boolean shortOfMemory;

    public DeviceException(String message) {
        this(message, null, false);
    }

    public DeviceException(String message, @Nullable Throwable cause, boolean shortOfMemory) {
        super(
                message + (shortOfMemory ? ". The device is short of memory: use another, or a smaller picture." : ""),
                cause);
        this.shortOfMemory = shortOfMemory;
    }

    /** Whether smaller tiles may succeed. */
    public boolean isShortOfMemory() {
        return shortOfMemory;
    }
}
