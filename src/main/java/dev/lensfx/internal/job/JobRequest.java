package dev.lensfx.internal.job;

import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.render.ImageOperation;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code Job} wraps: its settings, and who watches it.
 *
 * @param downloads is told when a download of the depth model starts; null if the job may not download it
 */
public record JobRequest(JobSpec spec, @Nullable Consumer<String> downloads, RenderMonitor monitor) {
    public static JobRequest of(JobSpec spec) {
        return new JobRequest(spec, null, RenderMonitor.NONE);
    }

    public JobRequest with(JobSpec other) {
        return new JobRequest(other, downloads, monitor);
    }

    public JobRequest with(RenderMonitor other) {
        return new JobRequest(spec, downloads, other);
    }

    /** Checks that the settings go together, and gives {@code run} their operation under the monitor. */
    public <T> T run(Function<ImageOperation, T> run) {
        return monitor.run(operation(), false, run);
    }

    /** Like {@link #run}, for one picture. Its progress runs from 0 to 1 even if it is one frame of many. */
    public <T> T runOnePicture(Function<ImageOperation, T> run) {
        return monitor.run(operation(), true, run);
    }

    private ImageOperation operation() {
        return spec.operation(downloads == null ? DownloadListener.FORBIDDEN : monitor.downloads(downloads));
    }
}
