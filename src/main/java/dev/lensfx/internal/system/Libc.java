package dev.lensfx.internal.system;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import org.jspecify.annotations.Nullable;

/** The few calls of the C library that Java has no equivalent for. */
public final class Libc {
    /** False on Windows, whose C library has none of these calls. */
    public static final boolean AVAILABLE = !Platform.isWindows();

    private static final @Nullable NativeLibrary LIBRARY =
            AVAILABLE ? NativeLibrary.getInstance(Platform.C_LIBRARY_NAME) : null;

    private Libc() {}

    /** Each array is a raw {@code struct sigaction}. It is only saved and restored, so its layout does not matter. */
    public static int sigaction(int signal, byte @Nullable [] action, byte @Nullable [] previous) {
        return call("sigaction", signal, action, previous);
    }

    public static int isatty(int descriptor) {
        return call("isatty", descriptor);
    }

    public static int setenv(String name, String value, int overwrite) {
        return call("setenv", name, value, overwrite);
    }

    /** Returns freed memory to the system. Only glibc has the call, and only it holds on to so much. */
    public static void trimHeap() {
        try {
            if (Platform.isLinux()) {
                call("malloc_trim", 0L);
            }
        } catch (UnsatisfiedLinkError absent) {
            Log.debug(Libc.class, "This C library cannot trim its heap", absent);
        }
    }

    /** Looks the function up by name, because JNA takes 20 ms longer to bind native methods or an interface. */
    private static int call(String function, @Nullable Object... arguments) {
        if (LIBRARY == null) {
            throw new IllegalStateException("this system has no " + function);
        }
        return LIBRARY.getFunction(function).invokeInt(arguments);
    }
}
