package dev.lensfx.internal.opencv;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.system.NativeFiles;
import java.net.URL;
import java.util.Locale;
import org.opencv.core.Core;

/** Loads OpenCV's native library from a cached copy; its own loader unpacks 65 MB at every start. */
public final class OpenCv {
    private static boolean loaded;

    private OpenCv() {}

    public static synchronized void load() {
        if (!loaded && !loadedByHost()) {
            String platform = system() + "/" + architecture();
            String file = System.mapLibraryName(Core.NATIVE_LIBRARY_NAME);
            URL resource = Core.class.getResource("/nu/pattern/opencv/" + platform + "/" + file);
            if (resource == null) {
                throw new LensFxException("org.openpnp:opencv has no native library for " + platform);
            }
            try {
                System.load(NativeFiles.cached(resource, architecture() + "-" + file)
                        .toString());
            } catch (UnsatisfiedLinkError failure) {
                throw new LensFxException("cannot load OpenCV: " + failure.getMessage(), failure);
            }
        }
        loaded = true;
    }

    /** A second copy of the library would not share the first one's state. */
    private static boolean loadedByHost() {
        try {
            Core.getTickCount();
            return true;
        } catch (UnsatisfiedLinkError notLoaded) {
            return false;
        }
    }

    private static String system() {
        String name = System.getProperty("os.name").toLowerCase(Locale.ROOT);
        return name.startsWith("windows") ? "windows" : name.startsWith("mac") ? "osx" : name;
    }

    private static String architecture() {
        String name = System.getProperty("os.arch");
        return switch (name) {
            case "amd64" -> "x86_64";
            case "aarch64" -> "ARMv8";
            case "arm" -> "ARMv7";
            case "x86" -> "x86_32";
            default -> name;
        };
    }
}
