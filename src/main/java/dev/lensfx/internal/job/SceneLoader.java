package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.MapSource;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.MaskImage;
import dev.lensfx.internal.depth.StoredDepth;
import dev.lensfx.internal.estimate.DepthEstimator;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.render.SceneMaps;
import dev.lensfx.internal.system.BackgroundTask;
import dev.lensfx.internal.system.Message;
import dev.lensfx.io.Images;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decodes what a job needs of a picture's files. */
public final class SceneLoader {

    private final JobSpec job;
    private final DepthOptions options;
    private final DepthEstimator estimator;

    public SceneLoader(JobSpec job, DownloadListener downloads) {
        String model = job.values().find(DepthOptions.MODEL);
        this.job = job;
        this.options = new DepthOptions(job.values());
        this.estimator = new DepthEstimator(model == null ? null : Path.of(model), downloads);
    }

    /** The picture decodes on another thread, beside its depth. That is read like {@code first}, if there is one. */
    public Scene load(Sources sources, Frame frame, @Nullable DepthPipeline first) {
        if (!job.readsDepth()) {
            return withoutDepth(sources, sources.picture().picture(job.usesOriginal()), frame);
        }
        BackgroundTask<Image> picture =
                BackgroundTask.start("lensfx-decode", () -> sources.picture().picture(true));
        StoredDepth own;
        StoredDepth depth;
        try {
            own = DepthOptions.wordFor(job.values()) != null ? null : sources.depth(picture::await);
            depth = own != null || (job.needsDepth() && options.matteSuffices()) ? own : estimate(picture::await);
        } catch (RuntimeException failure) {
            // If both files are bad, the picture's failure is the one to report.
            picture.await();
            throw failure;
        } finally {
            picture.finish();
        }
        if (own != null && job.verb() == Verb.DEPTH && sources.map() == null) {
            try {
                picture.await();
            } catch (LensFxException noPicture) {
                return ofDepthAlone(sources, own, noPicture, frame);
            }
        }
        Scene scene = withoutDepth(sources, picture.await(), frame);
        return depth == null ? scene : withDepth(scene, depth, own == null, first);
    }

    /** An EXR may hold a depth pass and no colour. Its depth can be extracted, but not repaired against a picture. */
    private Scene ofDepthAlone(Sources sources, StoredDepth stored, LensFxException noPicture, Frame frame) {
        List<Message> warning = List.of(Message.of("the depth is not repaired: ", Message.from(noPicture)));
        SceneMaps maps = SceneMaps.NONE.withDepth(options.read(stored), false, warning);
        return new Scene(sources.picture().name(), stored.values(), maps, frame, null);
    }

    /** The first half of loading. The studio takes the halves apart, since it keeps the first while options change. */
    public Scene withoutDepth(Sources sources, Image picture, Frame frame) {
        Function<@Nullable MapSource, @Nullable Image> read = source -> source == null ? null : source.mask(picture);
        SceneMaps maps = new SceneMaps(
                null,
                false,
                List.of(),
                job.values().has(MaskOptions.MASK) ? read.apply(sources.map()) : null,
                read.apply(sources.matte()),
                read.apply(sources.focusMask()));
        return new Scene(sources.picture().name(), picture, maps, frame, null);
    }

    public StoredDepth estimate(Supplier<Image> picture) {
        return estimator.estimate(picture);
    }

    /** The second half: the depth is read by the job's options. */
    public Scene withDepth(Scene scene, StoredDepth stored, boolean estimated) {
        return withDepth(scene, stored, estimated, null);
    }

    private Scene withDepth(Scene scene, StoredDepth stored, boolean estimated, @Nullable DepthPipeline first) {
        DepthPipeline depth = options.read(stored).fitTo(scene.picture());
        Image matte = scene.maps().matte();
        depth = matte == null ? depth : depth.matte(MaskImage.of(matte).fitTo(scene.picture()));
        String paint = job.values().find(DepthOptions.PAINT);
        depth = paint == null ? depth : depth.painted(Images.read(Path.of(paint)));
        depth = first == null ? depth : depth.readLike(first);
        return scene.with(scene.maps().withDepth(depth, estimated, depth.warnings()));
    }
}
