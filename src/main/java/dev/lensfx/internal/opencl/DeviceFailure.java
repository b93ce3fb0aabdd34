package dev.lensfx.internal.opencl;

import dev.lensfx.LensFxException;

/** An OpenCL call failed. Another device may well do the same work. */
public final class DeviceFailure extends LensFxException {
    private static final long serialVersionUID = 1L;

    public DeviceFailure(String message) {
        super(message);
    }

    DeviceFailure(String message, Throwable cause) {
        super(message, cause);
    }
}
