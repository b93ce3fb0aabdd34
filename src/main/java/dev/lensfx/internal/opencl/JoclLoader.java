package dev.lensfx.internal.opencl;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.system.NativeLibraryCache;
import java.net.URL;
import java.nio.file.Path;
import org.jocl.CL;
import org.jocl.LibUtils;
import org.jspecify.annotations.Nullable;

/**
 * Loads JOCL's native library from the user's own cache. Left alone, JOCL would run any file that bears the library's
 * name in the temporary folder, which all users share.
 */
final class JoclLoader {
    private static final String LIBRARY = "JOCL_2_0_6";
    private static final String FOLDER_PROPERTY = "java.io.tmpdir";
    /** JOCL's message when its own library has loaded, and the system's OpenCL library has not. */
    private static final String NO_OPENCL = "Implementation library could not be loaded";

    /** Kept, because Java runs a class's initialiser only once, and later no longer says why it failed. */
    private static @Nullable LinkageError failure;

    private JoclLoader() {}

    /** Whether the system has an OpenCL library. Throws if JOCL's own cannot be loaded. */
    @SuppressWarnings("StaticAssignmentOfThrowable") // Java throws it only once.
    static synchronized boolean load() {
        String name = LibUtils.createLibraryFileName(LibUtils.createPlatformLibraryName(LIBRARY));
        URL resource = LibUtils.class.getResource("/lib/" + name);
        Path file = resource == null
                ? NativeLibraryCache.folder().resolve(name)
                : NativeLibraryCache.cached(resource, name);
        LinkageError error = failure != null ? failure : initialise(file.resolveSibling(""));
        failure = error;
        if (error == null || String.valueOf(error.getMessage()).contains(NO_OPENCL)) {
            return error == null;
        }
        throw new LensFxException(
                resource == null
                        ? "JOCL, through which lensfx calls OpenCL, has no " + name + " for this system"
                        : "cannot load JOCL's native library: " + reasonOf(error) + ". Delete " + file
                                + ", or set XDG_CACHE_HOME to a folder from which code may run.",
                error);
    }

    /** The property is JOCL's only setting for the folder, so it is changed for the moment that JOCL reads it. */
    private static @Nullable LinkageError initialise(Path folder) {
        String shared = System.setProperty(FOLDER_PROPERTY, folder.toString());
        try {
            Class.forName(CL.class.getName(), true, CL.class.getClassLoader());
            return null;
        } catch (LinkageError error) {
            Log.debug(JoclLoader.class, "JOCL cannot start", error);
            return error;
        } catch (ClassNotFoundException impossible) {
            throw new IllegalStateException(impossible);
        } finally {
            System.setProperty(FOLDER_PROPERTY, shared);
        }
    }

    /** JOCL's message holds the stack traces of its attempts, of which the last is at the cached file. */
    private static String reasonOf(LinkageError error) {
        String label = UnsatisfiedLinkError.class.getName() + ": ";
        String message = String.valueOf(error.getMessage());
        int last = message.lastIndexOf(label);
        return message.substring(last < 0 ? 0 : last + label.length())
                .lines()
                .findFirst()
                .orElse("");
    }
}
