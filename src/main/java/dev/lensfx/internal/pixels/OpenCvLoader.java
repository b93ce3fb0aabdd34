package dev.lensfx.internal.pixels;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.system.NativeLibraries;
import java.net.URL;
import java.util.List;
import java.util.Locale;
import org.opencv.core.Core;

/** Loads OpenCV's native library from a cached copy; its own loader unpacks 65 MB at every start. */
public final class OpenCvLoader {
    private static boolean loaded;

    private OpenCvLoader() {}

    public static synchronized void load() {
        if (!loaded && !loadedByHost()) {
            String platform = system() + "/" + architecture();
            String file = System.mapLibraryName(Core.NATIVE_LIBRARY_NAME);
            URL resource = Core.class.getResource("/nu/pattern/opencv/" + platform + "/" + file);
            if (resource == null) {
                throw new LensFxException("OpenCV has no build for " + platform + ". " + needs(platform));
            }
            ExrCodecSwitch.beforeLoading();
            try {
                System.load(NativeLibraries.unpack("opencv", List.of(resource)).toString());
            } catch (UnsatisfiedLinkError failure) {
                throw new LensFxException(
                        "cannot load OpenCV: " + failure.getMessage() + ". " + needs(platform), failure);
            }
        }
        loaded = true;
    }

    /** What the system must have, as the ELF and Mach-O headers in org.openpnp:opencv 4.9.0 state it. */
    private static String needs(String platform) {
        return switch (platform) {
            case "linux/x86_64" -> "It needs glibc 2.29 or newer, which Alpine and RHEL 8 lack.";
            case "linux/ARMv8", "linux/ARMv7" -> "It needs glibc 2.27 or newer, which Alpine lacks.";
            case "osx/ARMv8" -> "It needs macOS 13 or newer.";
            case "osx/x86_64" -> "It needs macOS 11.7 or newer.";
            case "windows/x86_64" -> "The N editions of Windows need the Media Feature Pack for it.";
            case "windows/ARMv8" -> "On Windows on ARM, use a Java for x64.";
            default -> "It runs on Linux and macOS on x86-64 and ARM, and on Windows on x86-64.";
        };
    }

    /** Whether the host program has loaded OpenCV already. A second copy would not share the first one's state. */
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
