package dev.lensfx.cli;

import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.opencl.ClDevice;
import dev.lensfx.internal.opencl.CompileNotifier;
import dev.lensfx.internal.system.BackgroundTask;
import dev.lensfx.internal.system.NativeLibraryCache;
import java.util.List;

/** Loads the OpenCL runtimes on a background thread while the command line is parsed, which shortens the start. */
record OpenClPreloader(BackgroundTask<List<ClDevice>> devices) {
    static OpenClPreloader on(List<String> words) {
        Verb verb = words.size() < 2 ? null : Verb.named(words.get(0));
        boolean needed = verb != null
                && verb.definition().usesDevice()
                && !words.contains("--help")
                && !words.contains("--dry-run");
        if (!words.contains("--quiet") && !words.contains("-q")) {
            CompileNotifier.announceWith(OpenClPreloader::announce);
        }
        return new OpenClPreloader(BackgroundTask.start("lensfx-preload", () -> needed ? discover() : List.of()));
    }

    private static void announce() {
        BatchProgress.sayAbove(
                new Console(System.out, System.err, false, false),
                "lensfx: compiling kernels, which takes some seconds the first time");
    }

    private static List<ClDevice> discover() {
        NativeLibraryCache.cacheJna();
        return ClDevice.all();
    }

    /**
     * Waits for the loading to end, since exiting while a driver initialises can crash the process. A failure is
     * ignored here: a command that needed a device has reported it.
     */
    void await() {
        devices.awaitOrElse(List.of());
    }
}
