package dev.lensfx.cli;

import dev.lensfx.internal.device.CompileNotifier;
import dev.lensfx.internal.device.Devices;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.system.BackgroundTask;
import dev.lensfx.internal.system.NativeLibraries;
import java.util.List;

/** Loads OpenCV, JNA and JOCL on a background thread while the command line is parsed, which shortens the start. */
record LibraryPreloader(BackgroundTask<Boolean> loading) {
    static LibraryPreloader on(List<String> words) {
        Verb verb = words.size() < 2 ? null : Verb.named(words.get(0));
        boolean needed = verb != null && verb.usesDevice() && !words.contains("--help") && !words.contains("--dry-run");
        if (!words.contains("--quiet") && !words.contains("-q")) {
            CompileNotifier.announceWith(LibraryPreloader::announce);
        }
        return new LibraryPreloader(BackgroundTask.start("lensfx-preload", () -> needed && load()));
    }

    private static void announce() {
        BatchProgress.sayAbove(
                new Console(System.out, System.err, false, false),
                "lensfx: compiling kernels, which takes some seconds the first time");
    }

    private static boolean load() {
        NativeLibraries.startJna();
        Devices.loadBindings();
        PictureFiles.warmUp();
        return true;
    }

    /**
     * Waits for the loading to end, since exiting while a library initialises can crash the process. A failure is
     * ignored here: a command that needed the library has reported it.
     */
    void await() {
        loading.finish();
    }
}
