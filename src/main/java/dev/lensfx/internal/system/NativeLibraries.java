package dev.lensfx.internal.system;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import dev.lensfx.LensFxException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Loads the native libraries in the jars from the user's own cache. Left alone, they would be unpacked at every start,
 * and JOCL would run any file that bears its library's name in the temporary folder, which all users share.
 */
public final class NativeLibraries {
    private static final String ADVICE = ". Set XDG_CACHE_HOME to a folder that can be written.";

    private NativeLibraries() {}

    /** A folder that only this user can write. */
    public static Path cache() {
        Path own = CacheFolder.inHome();
        try {
            return own != null ? own : CacheFolder.temporary();
        } catch (IOException failure) {
            throw new LensFxException("cannot make a cache folder: " + Text.reason(failure) + ADVICE, failure);
        }
    }

    /**
     * Unpacks libraries into one folder of the cache, or of a temporary one if that cannot be written. Several
     * processes may do so at once.
     *
     * @return the file of the first
     */
    public static Path unpack(String name, List<URL> libraries) {
        try {
            return unpack(cache(), name, libraries);
        } catch (IOException cacheFailure) {
            Log.debug(NativeLibraries.class, "The cache folder cannot be written", cacheFailure);
        }
        try {
            return unpack(CacheFolder.temporary(), name, libraries);
        } catch (IOException failure) {
            throw new LensFxException("cannot unpack " + name + ": " + Text.reason(failure) + ADVICE, failure);
        }
    }

    private static Path unpack(Path cache, String name, List<URL> libraries) throws IOException {
        // The first library's length tells versions and architectures apart.
        Path folder = Files.createDirectories(cache.resolve(name + "-" + lengthOf(libraries.get(0))));
        for (URL library : libraries) {
            Path file = folder.resolve(nameOf(library));
            if (!Files.isRegularFile(file) || Files.size(file) != lengthOf(library)) {
                try (InputStream content = library.openStream()) {
                    AtomicFile.write(file, content);
                }
            }
        }
        return folder.resolve(nameOf(libraries.get(0)));
    }

    private static long lengthOf(URL library) throws IOException {
        return library.openConnection().getContentLengthLong();
    }

    private static String nameOf(URL library) {
        return library.getPath().substring(library.getPath().lastIndexOf('/') + 1);
    }

    /**
     * Starts a binding that can be told its library's folder only by a system property. The property has its old value
     * again when this returns.
     */
    public static synchronized void start(String property, Path library, Runnable binding) {
        String before = System.setProperty(property, String.valueOf(library.getParent()));
        try {
            binding.run();
        } finally {
            if (before == null) {
                System.clearProperty(property);
            } else {
                System.setProperty(property, before);
            }
        }
    }

    /** For the command. A host program may have a JNA of its own, which it starts in its own way. */
    public static void startJna() {
        String file = System.mapLibraryName("jnidispatch").replace(".dylib", ".jnilib");
        URL library = Platform.class.getResource("/com/sun/jna/" + Platform.RESOURCE_PREFIX + "/" + file);
        if (library != null) {
            start("jna.boot.library.path", unpack("jna", List.of(library)), Native::getLastError);
        }
    }
}
