package dev.lensfx.internal.system;

import org.jspecify.annotations.Nullable;

/** Logs failures that lensfx works around. The logger is created on demand, as the first one costs 10 ms. */
public final class Log {
    private Log() {}

    public static void debug(Class<?> source, String message, @Nullable Throwable cause) {
        System.getLogger(source.getName()).log(System.Logger.Level.DEBUG, message, cause);
    }
}
