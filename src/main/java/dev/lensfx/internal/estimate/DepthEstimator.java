package dev.lensfx.internal.estimate;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.system.BackgroundTask;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The network of one run. It is fetched and loaded when the first picture needs it, and a failure is not tried again.
 */
public final class DepthEstimator {
    private final @Nullable Path file;
    private final DownloadListener downloads;
    private @Nullable BackgroundTask<DepthNetwork> network;

    /** Without a file, the default model. */
    public DepthEstimator(@Nullable Path file, DownloadListener downloads) {
        this.file = file;
        this.downloads = downloads;
    }

    /** The default model's file. */
    public static Path defaultModel(DownloadListener downloads) {
        NetworkLoader.requireRuntime();
        return new HubClient(System.getenv()).fetch(HubFile.DEPTH_ANYTHING, downloads);
    }

    /** The network loads while the photo decodes. */
    public StoredDepth estimate(Supplier<Image> photo) {
        BackgroundTask<DepthNetwork> loading = loading();
        try {
            Image decoded = photo.get();
            return loading.await().estimate(decoded);
        } finally {
            // A process that exits while a native library starts can crash.
            loading.finish();
        }
    }

    private synchronized BackgroundTask<DepthNetwork> loading() {
        if (network == null) {
            network = BackgroundTask.start(
                    "lensfx-model", () -> NetworkLoader.shared(file != null ? file : defaultModel(downloads)));
        }
        return network;
    }
}
