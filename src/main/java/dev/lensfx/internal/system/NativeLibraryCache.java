package dev.lensfx.internal.system;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import dev.lensfx.LensFxException;
import dev.lensfx.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The user's cache of native code. Libraries are unpacked into it atomically, so several processes may do that at once.
 */
public final class NativeLibraryCache {

    private static final String ADVICE = ". Set XDG_CACHE_HOME to a folder that can be written.";

    private NativeLibraryCache() {}

    /**
     * The resource as a file in the user's cache, or in a temporary one if that cannot be written.
     *
     * @param name the file's name, which must change with the library's version and architecture
     */
    public static Path cached(URL resource, String name) {
        try {
            return unpack(resource, folder().resolve(name));
        } catch (IOException cacheFailure) {
            Log.debug(NativeLibraryCache.class, "The cache folder cannot be written", cacheFailure);
        }
        try {
            return unpack(resource, CacheFolder.temporary().resolve(name));
        } catch (IOException failure) {
            throw new LensFxException("cannot unpack " + name + ": " + Text.reason(failure) + ADVICE, failure);
        }
    }

    /** A folder that only this user can write. */
    public static Path folder() {
        Path own = CacheFolder.inHome();
        try {
            return own != null ? own : CacheFolder.temporary();
        } catch (IOException failure) {
            throw new LensFxException("cannot make a cache folder: " + Text.reason(failure) + ADVICE, failure);
        }
    }

    /**
     * Spares JNA from unpacking its library at every start. It sets system properties, so a library must not call it.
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
            // The first library's length is in the folder's name, and tells versions and architectures apart.
            Path folder = Files.createDirectories(folder().resolve(
                            name + "-" + resources.get(0).openConnection().getContentLengthLong()));
            for (URL resource : resources) {
                unpack(
                        resource,
                        folder.resolve(
                                resource.getPath().substring(resource.getPath().lastIndexOf('/') + 1)));
            }
            return Optional.of(folder);
        } catch (IOException cacheFailure) {
            Log.debug(NativeLibraryCache.class, "The cache folder cannot be written", cacheFailure);
            return Optional.empty();
        }
    }

    /** Copies the resource to the target, unless it is there already at its full length. */
    private static Path unpack(URL resource, Path target) throws IOException {
        if (!Files.isRegularFile(target)
                || Files.size(target) != resource.openConnection().getContentLengthLong()) {
            try (InputStream content = resource.openStream()) {
                AtomicFile.write(target, content);
            }
        }
        return target;
    }
}
