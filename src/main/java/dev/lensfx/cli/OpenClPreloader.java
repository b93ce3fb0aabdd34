package dev.lensfx.cli;

import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.opencl.ClDevice;
import dev.lensfx.internal.opencl.CompileNotifier;
import dev.lensfx.internal.system.BackgroundTask;
import dev.lensfx.internal.system.NativeLibraryCache;
import java.util.List;

/** Starts the OpenCL runtimes on a second core, while the first one parses a command line that will need them. */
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
        return new OpenClPreloader(BackgroundTask.start("lensfx-head-start", () -> needed ? discover() : List.of()));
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

    /** A process that exits inside a driver's start-up can crash. Whoever needed a device has reported any failure. */
    void await() {
        devices.awaitOrElse(List.of());
    }
}
