package dev.lensfx.depth;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.estimate.DepthEstimator;
import dev.lensfx.internal.estimate.DepthNetwork;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.estimate.NetworkLoader;
import java.nio.file.Path;

/**
 * A network that estimates the depth of any photo, on this machine. Open it once, use it for many photos, and close it.
 * Threads may share one. It needs {@code com.microsoft.onnxruntime:onnxruntime}, which lensfx does not bring along;
 * without that, and for any file that fails, each method throws {@link LensFxException}.
 *
 * <pre>{@code
 * try (DepthModel model = DepthModel.download()) {
 *     BlurMap blur = model.estimate(photo).autoFocus().radius(32);
 * }
 * }</pre>
 */
public final class DepthModel implements AutoCloseable {
    private final DepthNetwork network;

    private DepthModel(Path file) {
        this.network = NetworkLoader.open(file);
    }

    /** Depth Anything V2 Small. If no cache holds it, it is first downloaded from Hugging Face. */
    public static DepthModel download() {
        return new DepthModel(DepthEstimator.defaultModel(DownloadListener.SILENT));
    }

    /** Like {@link #download}, but it never uses the network: a model that is in no cache is an error. */
    public static DepthModel cached() {
        return new DepthModel(DepthEstimator.defaultModel(DownloadListener.FORBIDDEN));
    }

    /** Opens another ONNX model. It must take RGB with ImageNet's normalisation, and give relative inverse depth. */
    public static DepthModel open(Path file) {
        return new DepthModel(file);
    }

    /** The photo's depth, from 0 for the farthest to 1 for the nearest, {@linkplain DepthMap#fitTo fitted} to it. */
    public DepthMap estimate(Image photo) {
        return new DepthMap(new DepthPipeline(network.estimate(photo)).fitTo(photo));
    }

    /** Frees the network's memory. Maps made so far stay valid. */
    @Override
    public void close() {
        network.close();
    }
}
