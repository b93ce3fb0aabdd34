package dev.lensfx.internal.device;

import org.jocl.CL;

/** A driver cannot build a program. It may well build the other kernel set's. */
public final class KernelBuildException extends DeviceException {
    private static final long serialVersionUID = 1L;

    private final String summary;

    public KernelBuildException(String summary, String log) {
        super(log.isEmpty() ? summary : summary + ":\n" + log, CL.CL_BUILD_PROGRAM_FAILURE);
        this.summary = summary;
    }

    /** Without the compiler's log. */
    public String summary() {
        return summary;
    }
}
