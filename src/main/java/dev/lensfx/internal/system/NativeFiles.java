package dev.lensfx.internal.system;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import dev.lensfx.LensFxException;
import dev.lensfx.internal.text.Text;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The user's cache of native code. Libraries are unpacked into it safely against another process doing the same. */
public final class NativeFiles {

    private NativeFiles() {}

    /**
     * The resource as a file in the user's cache, or in a temporary folder if the cache cannot be written.
     *
     * @param name the file's name, which must change with the library's version and architecture
     */
    public static Path cached(URL resource, String name) {
        try {
            return unpack(resource, Files.createDirectories(cacheFolder()).resolve(name));
        } catch (IOException cacheFailure) {
            Log.debug(NativeFiles.class, "The cache folder cannot be written", cacheFailure);
        }
        try {
            Path folder = Files.createTempDirectory("lensfx");
            folder.toFile().deleteOnExit();
            folder.resolve(name).toFile().deleteOnExit();
            return unpack(resource, folder.resolve(name));
        } catch (IOException failure) {
            throw new LensFxException(
                    "cannot unpack " + name + ": " + Text.reason(failure)
                            + ". Set XDG_CACHE_HOME to a folder that can be written.",
                    failure);
        }
    }

    /**
     * Spares JNA from unpacking its library at every start. It sets JNA's properties, so only a main class may call it.
     */
    public static void cacheJna() {
        String folder = "/com/sun/jna/" + Platform.RESOURCE_PREFIX + "/";
        URL resource = Platform.class.getResource(folder + System.mapLibraryName("jnidispatch"));
        if (resource != null) {
            String name = "jnidispatch-" + Native.VERSION_NATIVE + "-" + Platform.RESOURCE_PREFIX;
            Path library = cached(resource, System.mapLibraryName(name));
            System.setProperty("jna.boot.library.name", name);
            System.setProperty("jna.boot.library.path", String.valueOf(library.getParent()));
        }
    }

    /** A folder of the cache with libraries that must keep their own names; empty if the cache cannot be written. */
    public static Optional<Path> cachedTogether(String name, List<URL> resources) {
        try {
            // The first one's length stands for the version and the architecture.
            Path folder = Files.createDirectories(cacheFolder()
                    .resolve(name + "-" + resources.get(0).openConnection().getContentLengthLong()));
            for (URL resource : resources) {
                unpack(
                        resource,
                        folder.resolve(
                                resource.getPath().substring(resource.getPath().lastIndexOf('/') + 1)));
            }
            return Optional.of(folder);
        } catch (IOException cacheFailure) {
            Log.debug(NativeFiles.class, "The cache folder cannot be written", cacheFailure);
            return Optional.empty();
        }
    }

    /** Copies the resource to the target, unless it is there already at its full length. */
    public static Path unpack(URL resource, Path target) throws IOException {
        if (!Files.isRegularFile(target)
                || Files.size(target) != resource.openConnection().getContentLengthLong()) {
            try (InputStream content = resource.openStream()) {
                AtomicFile.write(target, content);
            }
        }
        return target;
    }

    /**
     * PoCL shows no device if it cannot write its cache, and Mesa complains: without one, PoCL gets a temporary folder.
     */
    public static void provideDriverCaches() {
        try {
            if (!Libc.AVAILABLE || Files.isWritable(Files.createDirectories(cacheFolder()))) {
                return;
            }
        } catch (IOException cacheFailure) {
            Log.debug(NativeFiles.class, "The cache folder cannot be written", cacheFailure);
        }
        try {
            File folder = Files.createTempDirectory("lensfx").toFile();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(folder)));
            Libc.setenv("POCL_CACHE_DIR", folder.toString(), 0);
            Libc.setenv("MESA_SHADER_CACHE_DISABLE", "true", 0);
        } catch (IOException failure) {
            Log.debug(NativeFiles.class, "The temporary folder cannot be written either", failure);
        }
    }

    private static void delete(File file) {
        File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
        for (File child : children == null ? new File[0] : children) {
            delete(child);
        }
        if (!file.delete()) {
            Log.debug(NativeFiles.class, "Cannot delete " + file, null);
        }
    }

    private static Path cacheFolder() throws IOException {
        String chosen = System.getenv("XDG_CACHE_HOME");
        Path base = chosen == null || chosen.isEmpty()
                ? Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")), ".cache")
                : Path.of(chosen);
        if (!base.isAbsolute()) {
            throw new IOException("the user has no home folder");
        }
        return base.resolve("lensfx");
    }
}
