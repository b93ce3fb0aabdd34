package dev.lensfx.internal.estimate;

import com.sun.jna.Platform;
import dev.lensfx.LensFxException;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.NativeLibraries;
import dev.lensfx.internal.system.ProcessingException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens networks, and with the first one ONNX Runtime, which a user of the library may have left out. */
public final class NetworkLoader {
    private static final String LIBRARY_FOLDER = "onnxruntime.native.path";

    private static @Nullable DepthNetwork last;
    private static String lastKey = "";

    private NetworkLoader() {}

    /** Throws unless ONNX Runtime is on the class path. It loads nothing. */
    static void requireRuntime() {
        try {
            Class.forName("ai.onnxruntime.OrtException", false, NetworkLoader.class.getClassLoader());
        } catch (ClassNotFoundException missing) {
            throw new ProcessingException(
                    Message.of(
                            "estimating depth needs ONNX Runtime: add the dependency"
                                    + " com.microsoft.onnxruntime:onnxruntime, or give a depth map with ",
                            Message.option("depth", "DepthMaps.read")),
                    missing);
        }
    }

    /** The caller closes it. */
    public static DepthNetwork open(Path file) {
        requireRuntime();
        if (!Files.isRegularFile(file)) {
            throw new LensFxException("cannot read " + file + ": "
                    + (Files.isDirectory(file) ? "it is a folder, and not an .onnx file" : "no such file"));
        }
        try {
            startRuntime();
            return DepthNetwork.open(file);
        } catch (LinkageError failure) {
            throw cannotLoad(System.getProperty("os.name"), System.getProperty("os.arch"), failure);
        }
    }

    /** Names the cause, and the way out on that system. */
    static ProcessingException cannotLoad(String system, String architecture, LinkageError failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        String advice = system.startsWith("Windows")
                ? "It needs a Java for x64 and Microsoft's Visual C++ Redistributable,"
                        + " and version 1.21 or later fails under a Java whose bin folder holds an older msvcp140.dll."
                        + " Install the Redistributable and a current Java, use ONNX Runtime 1.20.0"
                : system.startsWith("Mac")
                        ? "It needs macOS 13.3 or newer. Update macOS"
                        : "It needs x86-64 or ARM64, glibc 2.27 or newer,"
                                + " and a cache folder that is not mounted noexec (XDG_CACHE_HOME moves it)."
                                + " Use such a system";
        return new ProcessingException(
                Message.of(
                        "cannot load ONNX Runtime on " + system + " " + architecture + ": " + cause.getMessage() + ". "
                                + advice + ", or give a depth map with ",
                        Message.option("depth", "DepthMaps.read"),
                        "."),
                failure);
    }

    /** The last one that was asked for stays open, so that a process which runs many jobs loads it once. */
    static synchronized DepthNetwork shared(Path file) {
        String key = file.toAbsolutePath() + "\0" + file.toFile().length() + "@"
                + file.toFile().lastModified();
        if (last == null || !lastKey.equals(key)) {
            last = open(file);
            lastKey = key;
        }
        return last;
    }

    /** Its own loader would unpack 20 MB at every start. A folder that the user has named for it wins. */
    private static void startRuntime() {
        String system = Platform.isWindows() ? "win" : Platform.isMac() ? "osx" : "linux";
        String folder = "/ai/onnxruntime/native/" + system + (Platform.isARM() ? "-aarch64/" : "-x64/");
        URL main = NetworkLoader.class.getResource(folder + System.mapLibraryName("onnxruntime"));
        URL bridge = NetworkLoader.class.getResource(folder + System.mapLibraryName("onnxruntime4j_jni"));
        if (main != null && bridge != null && System.getProperty(LIBRARY_FOLDER) == null) {
            Path library = NativeLibraries.unpack("onnxruntime", List.of(main, bridge));
            NativeLibraries.start(LIBRARY_FOLDER, library, DepthNetwork::startRuntime);
        }
    }
}
