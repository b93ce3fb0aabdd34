package dev.lensfx.internal.device;

import dev.lensfx.internal.system.Libc;
import java.util.function.Supplier;

/**
 * Gives the JVM its signal handlers back. PoCL and LLVM install their own when they start, but the JVM needs SIGSEGV
 * and SIGFPE for null checks and division by zero.
 */
final class SignalGuard {
    private static final int LAST_SIGNAL = 31;
    /** More than {@code struct sigaction} takes on any system. */
    private static final int ACTION_BYTES = 256;

    private SignalGuard() {}

    /** Synchronised, or a second thread could save the foreign handlers and restore those. */
    static synchronized <T> T around(Supplier<T> openClCalls) {
        if (!Libc.AVAILABLE) {
            return openClCalls.get();
        }
        byte[][] actions = new byte[LAST_SIGNAL + 1][ACTION_BYTES];
        boolean[] saved = new boolean[LAST_SIGNAL + 1];
        for (int signal = 1; signal <= LAST_SIGNAL; signal++) {
            saved[signal] = Libc.sigaction(signal, null, actions[signal]) == 0;
        }
        try {
            return openClCalls.get();
        } finally {
            for (int signal = 1; signal <= LAST_SIGNAL; signal++) {
                if (saved[signal]) {
                    // Fails for SIGKILL and SIGSTOP, which nobody can have changed.
                    Libc.sigaction(signal, actions[signal], null);
                }
            }
        }
    }
}
