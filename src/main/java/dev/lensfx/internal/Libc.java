package dev.lensfx.internal;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import org.jspecify.annotations.Nullable;

/** The few calls of the C library that Java has no equivalent for. */
public final class Libc {
    /** False on Windows, whose C library has none of these calls. */
    public static final boolean AVAILABLE = !Platform.isWindows();

    static {
        if (AVAILABLE) {
            Native.register(Libc.class, Platform.C_LIBRARY_NAME);
        }
    }

    private Libc() {}

    /** The structures are opaque here: what one call read, another writes back. */
    public static native int sigaction(int signal, byte @Nullable [] action, byte @Nullable [] previous);

    public static native int isatty(int descriptor);

    public static native int setenv(String name, String value, int overwrite);
}
