package dev.lensfx.internal.opencl;

import dev.lensfx.LensFxException;

/** An OpenCL call failed. Another device may well do the same work. */
public sealed class DeviceFailure extends LensFxException permits BuildFailure {
    private static final long serialVersionUID = 1L;

    public DeviceFailure(String message) {
        super(message);
    }

    DeviceFailure(String message, Throwable cause) {
        super(message, cause);
    }
}
