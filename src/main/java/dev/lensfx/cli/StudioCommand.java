package dev.lensfx.cli;

import dev.lensfx.internal.device.DeviceWarmup;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.Pipeline;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.job.VerbHelp;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.studio.Studio;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** Carries out {@code lensfx studio}. */
final class StudioCommand {
    static final VerbHelp HELP = VerbHelp.of(
            "Opens a page on which you click to focus.",
            "studio photo.jpg",
            "studio photo.jpg --depth depth.png --look swirl");

    static final List<Setting<?>> SETTINGS = List.of(
            RunOptions.PORT,
            RunOptions.NO_BROWSER,
            RunOptions.DEVICE,
            RunOptions.KERNELS,
            RunOptions.QUIET,
            RunOptions.VERBOSE);

    private StudioCommand() {}

    /** Serves until the process is ended, or the thread is interrupted. */
    static int run(@Nullable String photo, Map<String, String> options, Console console) {
        SettingValues studioOptions = SettingValues.parse(SETTINGS, options);
        JobSpec job = new JobSpec(Verb.DOF, SettingValues.parse(Verb.DOF.settings(), options), Map.of());
        Pipeline pipeline = new Pipeline(job, DownloadListener.FORBIDDEN);
        try (DeviceWarmup warmup = RunOptions.openDevices(studioOptions, pipeline, null, console);
                Studio studio = new Studio(
                        job,
                        photo == null ? null : Path.of(photo),
                        studioOptions.getOr(RunOptions.PORT, 0),
                        warmup.devices(),
                        warmup::isDone)) {
            Runtime.getRuntime().addShutdownHook(new Thread(studio::close, "lensfx-exit"));
            console.out().println(studio.address());
            if (!studioOptions.get(RunOptions.QUIET)) {
                console.say("lensfx: the studio is at this address, for this computer only; Ctrl-C ends it");
            }
            if (!studioOptions.get(RunOptions.NO_BROWSER)) {
                browse(studio.oneTimeAddress(), console);
            }
            new CountDownLatch(1).await();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        return 0;
    }

    private static void browse(String address, Console console) {
        String system = System.getProperty("os.name");
        List<String> command = system.startsWith("Windows")
                ? List.of("rundll32", "url.dll,FileProtocolHandler", address)
                : List.of(system.startsWith("Mac") ? "open" : "xdg-open", address);
        try {
            new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException noBrowser) {
            console.say("lensfx: found no browser to start; open the address yourself");
        }
    }
}
