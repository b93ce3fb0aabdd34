package dev.lensfx.internal.device;

import dev.lensfx.LensFxException;
import org.jocl.CL;

/** An OpenCL call failed. Another device may well do the same work. */
public class DeviceException extends LensFxException {

    private static final long serialVersionUID = 1L;

    private final int status;

    /** {@code status} is OpenCL's error code. */
    public DeviceException(String message, int status) {
        super(message + explain(status));
        this.status = status;
    }

    private static String explain(int status) {
        return status == CL.CL_OUT_OF_RESOURCES
                ? ": the device was reset, or is short of memory"
                : isRefusedAllocation(status) ? ": the device is short of memory" : "";
    }

    private static boolean isRefusedAllocation(int status) {
        return status == CL.CL_MEM_OBJECT_ALLOCATION_FAILURE
                || status == CL.CL_INVALID_BUFFER_SIZE
                || status == CL.CL_INVALID_IMAGE_SIZE;
    }

    int status() {
        return status;
    }

    /** Whether smaller tiles may succeed. */
    public boolean mayBeShortOfMemory() {
        return isRefusedAllocation(status) || status == CL.CL_OUT_OF_RESOURCES || status == CL.CL_OUT_OF_HOST_MEMORY;
    }

    /** Whether a new context may succeed. OpenCL has no code for a lost one, so each driver answers with another. */
    public boolean mayBeLost() {
        return !isRefusedAllocation(status) && status != CL.CL_BUILD_PROGRAM_FAILURE;
    }
}
