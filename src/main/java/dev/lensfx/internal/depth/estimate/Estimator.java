package dev.lensfx.internal.depth.estimate;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.source.StoredDepth;
import dev.lensfx.internal.system.Background;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The network of one run. It is fetched and loaded when the first picture needs it, and a failure is not tried again.
 */
public final class Estimator {
    private final @Nullable Path file;
    private final Downloads downloads;
    private @Nullable Background<Networks.Shared> network;

    /** Without a file, the default model. */
    public Estimator(@Nullable Path file, Downloads downloads) {
        this.file = file;
        this.downloads = downloads;
    }

    /** The default model's file. */
    public static Path defaultModel(Downloads downloads) {
        Networks.requireRuntime();
        return new Hub(System.getenv()).fetch(HubFile.DEPTH_ANYTHING, downloads);
    }

    /** The network loads while the photo decodes. */
    public StoredDepth estimate(Supplier<Image> photo) {
        Background<Networks.Shared> loading = loading();
        Image decoded;
        try {
            decoded = photo.get();
        } finally {
            // A process that exits while a native library starts can crash.
            loading.finish();
        }
        return loading.await().estimate(decoded);
    }

    private synchronized Background<Networks.Shared> loading() {
        if (network == null) {
            network = Background.start(
                    "lensfx-model", () -> Networks.shared(file != null ? file : defaultModel(downloads)));
        }
        return network;
    }
}
