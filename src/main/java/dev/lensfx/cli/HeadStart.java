package dev.lensfx.cli;

import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.opencl.ClDevice;
import dev.lensfx.internal.opencl.Compiling;
import dev.lensfx.internal.system.Background;
import dev.lensfx.internal.system.NativeFiles;
import java.util.List;

/** Starts the OpenCL runtimes on a second core, while the first one parses a command line that will need them. */
record HeadStart(Background<List<ClDevice>> devices) {
    static HeadStart on(List<String> words) {
        Verb verb = words.size() < 2 ? null : Verb.named(words.get(0));
        boolean needed =
                verb != null && verb.rules().usesDevice() && !words.contains("--help") && !words.contains("--dry-run");
        if (!words.contains("--quiet") && !words.contains("-q")) {
            Compiling.announceWith(HeadStart::announce);
        }
        return new HeadStart(Background.start("lensfx-head-start", () -> needed ? discover() : List.of()));
    }

    private static void announce() {
        Progress.sayAbove(
                new Console(System.out, System.err, false, false),
                "lensfx: compiling kernels, which takes some seconds the first time");
    }

    private static List<ClDevice> discover() {
        NativeFiles.cacheJna();
        return ClDevice.all();
    }

    /** A process that exits inside a driver's start-up can crash. Whoever needed a device has reported any failure. */
    void await() {
        devices.awaitOrElse(List.of());
    }
}
