package dev.lensfx.internal.system;

import java.lang.ref.Cleaner;

/** Frees native memory whose owner nobody can reach any more. */
public final class NativeCleaner {
    public static final Cleaner CLEANER = Cleaner.create(task -> new Thread(task, "lensfx-cleaner"));

    private NativeCleaner() {}
}
