package dev.lensfx.internal.system;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Lets a command load the OpenCL drivers while its first file decodes. PoCL's libraries take 50 ms to load. For that
 * long, the system's loader blocks any thread that starts another, or that calls a native method for the first time.
 * A command's start does both all the time, and a decoder does neither.
 */
public final class FirstDecode {
    /** In case the work before the first decode is long, such as listing a huge folder. */
    private static final long LONGEST_WAIT_MILLISECONDS = 150;

    private static final CountDownLatch BEGUN = new CountDownLatch(1);

    private FirstDecode() {}

    /** Ends all waiting: a decoder is about to run, or the drivers are needed at once. */
    public static void signal() {
        BEGUN.countDown();
    }

    public static void await() {
        try {
            BEGUN.await(LONGEST_WAIT_MILLISECONDS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
