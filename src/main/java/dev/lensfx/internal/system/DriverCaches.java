package dev.lensfx.internal.system;

import dev.lensfx.LensFxException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Gives the OpenCL drivers a place for their compiled kernels. */
public final class DriverCaches {
    private static final String POCL = "POCL_CACHE_DIR";

    /** More than PoCL writes in one run. It aborts the process if a write fails. */
    private static final long ROOM_BYTES = 16 << 20;

    private DriverCaches() {}

    /**
     * Call it before a driver is loaded. Without a cache, PoCL shows no device, and the others compile at every start.
     */
    public static void prepare() {
        if (!Libc.AVAILABLE) {
            return;
        }
        Path home = CacheFolder.inHome();
        String chosen = System.getenv(POCL);
        Path pocl = chosen != null && !chosen.isEmpty()
                ? Path.of(chosen)
                : home != null ? home.resolveSibling("pocl/kcache") : null;
        if (home == null) {
            Libc.setenv(
                    "MESA_SHADER_CACHE_DIR",
                    NativeLibraries.cache().resolve("mesa").toString(),
                    0);
            Libc.setenv(
                    "CUDA_CACHE_PATH", NativeLibraries.cache().resolve("cuda").toString(), 0);
        }
        if (pocl == null || !hasRoom(pocl)) {
            pocl = temporaryInPlaceOf(pocl);
            Libc.setenv(POCL, pocl.toString(), 1);
        }
        PoclCache cache = new PoclCache(pocl);
        cache.check();
        // What this process compiles is recorded while it is known to be whole.
        Runtime.getRuntime().addShutdownHook(new Thread(cache::check, "lensfx-exit"));
    }

    private static Path temporaryInPlaceOf(@Nullable Path full) {
        String advice = "; make room, or set XDG_CACHE_HOME to a folder that has some";
        try {
            Path folder = CacheFolder.temporary().resolve("pocl");
            if (!hasRoom(folder)) {
                throw new LensFxException("there is no room for compiled kernels in "
                        + (full == null ? "" : full + " or ") + folder + advice);
            }
            return folder;
        } catch (IOException failure) {
            throw new LensFxException(
                    "cannot make a folder for compiled kernels: " + Text.reason(failure) + advice, failure);
        }
    }

    private static boolean hasRoom(Path folder) {
        try {
            return Files.isWritable(Files.createDirectories(folder))
                    && folder.toFile().getUsableSpace() >= ROOM_BYTES;
        } catch (IOException unwritable) {
            return false;
        }
    }
}
