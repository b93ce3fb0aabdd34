package dev.lensfx.cli;

import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.device.DeviceWarmup;
import dev.lensfx.internal.job.JobRunner;
import dev.lensfx.internal.job.Pipeline;
import dev.lensfx.internal.job.VideoJob;
import dev.lensfx.internal.job.VideoOutput;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Remarks;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;

/** Carries out a {@link Request} for a video. */
final class VideoCommand {
    /** Without a terminal for a progress bar, so many lines report the progress. */
    private static final int PROGRESS_LINES = 10;

    private VideoCommand() {}

    static boolean takes(Request request) {
        return (request.inputs().size() == 1
                        && VideoJob.isVideo(request.inputs().get(0)))
                || VideoJob.isVideo(request.output());
    }

    /** Returns the exit status. */
    static int run(Request request, Console console) {
        String input = request.inputs().get(0);
        if (request.inputs().size() > 1) {
            throw new IllegalArgumentException(request.output() + " names a video, which needs one video as its INPUT");
        }
        SettingValues options = request.run();
        options.reject(List.of(RunOptions.REPORT), "does not go with a video");

        Pipeline pipeline = new Pipeline(request.job(), new DownloadProgress(console));
        try (DeviceWarmup warmup = RunOptions.openDevices(options, pipeline, null, console)) {
            VideoOutput video = JobRunner.video(
                    request.job(), Path.of(input), Path.of(request.output()), options.get(RunOptions.FORCE));
            if (options.get(RunOptions.DRY_RUN)) {
                console.say(input + " (" + video.frames() + " frames) -> " + video.output());
                return 0;
            }
            long start = System.nanoTime();
            Remarks remarks = withProgress(video, pipeline, warmup.devices(), console);
            remarks.addRest(Remarks.Phase.READ, System.nanoTime() - start);
            console.say(video.output() + ": " + remarks.line());
            console.warn(input, remarks);
            if (options.get(RunOptions.PROFILE)) {
                console.profile(List.of(remarks), warmup.profile());
            }
            return 0;
        }
    }

    private static Remarks withProgress(VideoOutput video, Pipeline pipeline, DevicePool devices, Console console) {
        AtomicLong done = new AtomicLong();
        ProgressBar bar = BatchProgress.bar(console, new ProgressBarBuilder().setInitialMax(video.frames()));
        try {
            return video.run(pipeline, devices, () -> {
                long count = done.incrementAndGet();
                if (bar != null) {
                    bar.step();
                } else if (count * PROGRESS_LINES / video.frames() > (count - 1) * PROGRESS_LINES / video.frames()) {
                    console.say("[" + count + "/" + video.frames() + "] frames");
                }
            });
        } finally {
            BatchProgress.end(console, bar);
        }
    }
}
