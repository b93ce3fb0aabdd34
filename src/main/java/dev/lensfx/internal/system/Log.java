package dev.lensfx.internal.system;

import org.jspecify.annotations.Nullable;

/** Records a failure that has a way around it. A logger is made only then, as the first one costs 10 ms. */
public final class Log {
    private Log() {}

    public static void debug(Class<?> source, String message, @Nullable Throwable cause) {
        System.getLogger(source.getName()).log(System.Logger.Level.DEBUG, message, cause);
    }
}
