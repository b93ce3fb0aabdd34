package dev.lensfx.cli;

import dev.lensfx.internal.Log;
import dev.lensfx.internal.NativeFiles;
import dev.lensfx.opencl.ClDevice;
import java.util.List;

/** Starts the OpenCL runtimes on a second core, while the first one parses a command line that will need them. */
final class HeadStart implements Runnable {
    private final Thread thread = new Thread(this, "lensfx-head-start");

    private HeadStart() {}

    static HeadStart on(List<String> words) {
        HeadStart start = new HeadStart();
        Verb verb = words.size() < 2 ? null : Commands.verb(words.get(0));
        if (verb != null && verb.usesDevice() && !words.contains("--help") && !words.contains("--dry-run")) {
            start.thread.start();
        }
        return start;
    }

    @Override
    public void run() {
        try {
            NativeFiles.cacheJna();
            ClDevice.all();
        } catch (RuntimeException | LinkageError failure) {
            // Whoever needs a device meets the same failure, and reports it.
            Log.debug(HeadStart.class, "OpenCL does not start", failure);
        }
    }

    /** A process that exits inside a driver's start-up can crash. */
    void await() {
        try {
            thread.join();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
