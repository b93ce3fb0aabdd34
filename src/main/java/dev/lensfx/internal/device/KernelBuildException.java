package dev.lensfx.internal.device;

import org.jocl.CL;

/** A driver cannot build a program. It may well build the other kernel set's. */
final class KernelBuildException extends DeviceException {
    private static final long serialVersionUID = 1L;

    private final String summary;

    KernelBuildException(String summary, String log) {
        super(log.isEmpty() ? summary : summary + ":\n" + log, CL.CL_BUILD_PROGRAM_FAILURE);
        this.summary = summary;
    }

    /** Without the compiler's log. */
    String summary() {
        return summary;
    }
}
