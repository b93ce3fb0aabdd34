package dev.lensfx.internal.device;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.system.NativeLibraries;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import org.jocl.CL;
import org.jocl.LibUtils;

/** Starts JOCL, which loads the system's OpenCL library. */
final class JoclLoader {
    private static final String LIBRARY = "JOCL_2_0_6";

    private JoclLoader() {}

    /** Whether the system has an OpenCL library. Throws if JOCL's own cannot be loaded. */
    static boolean load() {
        String name = LibUtils.createLibraryFileName(LibUtils.createPlatformLibraryName(LIBRARY));
        URL resource = LibUtils.class.getResource("/lib/" + name);
        if (resource == null) {
            throw new LensFxException("JOCL, through which lensfx calls OpenCL, has no " + name + " for this system");
        }
        Path file = NativeLibraries.unpack("jocl", List.of(resource));
        try {
            NativeLibraries.start("java.io.tmpdir", file, () -> CL.stringFor_errorCode(CL.CL_SUCCESS));
            return true;
        } catch (LinkageError failure) {
            Log.debug(JoclLoader.class, "JOCL cannot start", failure);
        }
        // If JOCL's own library loads, it is the system's that is missing.
        try {
            System.load(file.toString());
            return false;
        } catch (UnsatisfiedLinkError failure) {
            throw new LensFxException(
                    "cannot load JOCL's native library: " + failure.getMessage() + ". Delete " + file
                            + ", or set XDG_CACHE_HOME to a folder from which code may run.",
                    failure);
        }
    }
}
