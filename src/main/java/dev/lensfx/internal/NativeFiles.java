package dev.lensfx.internal;

import dev.lensfx.LensFxException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;

/** Unpacks native libraries from the class path, safely against another process doing the same. */
public final class NativeFiles {
    private static final System.Logger LOG = System.getLogger(NativeFiles.class.getName());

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
            LOG.log(System.Logger.Level.DEBUG, "The cache folder cannot be written", cacheFailure);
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
