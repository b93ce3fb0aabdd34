package dev.lensfx.internal.job;

import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.device.Engine;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.render.Rendering;
import dev.lensfx.internal.render.Result;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.system.Remarks;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A job's way from files to a file. Every front end takes the same three steps: {@link #load}, {@link #render} and
 * {@link Result#save}. Several threads may use it at once.
 */
public final class Pipeline {

    private final JobSpec job;
    private final ImageOperation operation;
    private final SceneLoader loader;
    private final ProgressTracker tracker;
    private volatile @Nullable ImageSequence sequence;

    /** Throws if the job's settings do not go together, before any picture is read. */
    public Pipeline(JobSpec job, DownloadListener downloads) {
        this(job, downloads, new ProgressTracker(share -> {}, () -> false, false));
    }

    Pipeline(JobSpec job, DownloadListener downloads, ProgressTracker tracker) {
        this.job = job;
        this.operation = job.operation();
        this.loader = new SceneLoader(job, downloads);
        this.tracker = tracker;
    }

    public JobSpec job() {
        return job;
    }

    /**
     * Tells it the pictures of a batch, in case they depend on each other.
     *
     * @param first the first that can be read
     */
    public void follow(BatchTimeline timeline, InputSet first, Function<InputSet, Sources> open) {
        sequence =
                job.followsFirstFrame() || timeline.isStill() ? new ImageSequence(loader, timeline, first, open) : null;
    }

    /** Loads the job's kernels, which can happen while the first picture decodes. {@code first} is null if unknown. */
    public Consumer<Engine> warmUp(@Nullable Path first) {
        return engine -> operation.warmUp(engine, first != null && PictureFiles.hasGainMap(first));
    }

    /** Opens every file that the picture needs, and estimates its depth if it has none. */
    public Scene load(Sources sources, Frame frame) {
        tracker.abortIfCancelled();
        ImageSequence frames = sequence;
        return frames == null ? loader.load(sources, frame, null) : frames.load(sources, frame);
    }

    /** For a frame of a video, whose depth is read like the first frame's. The timeline then gives it its focus. */
    public Scene load(Sources sources, Frame frame, FocusTimeline timeline) {
        tracker.abortIfCancelled();
        return loader.load(sources, frame, timeline.first());
    }

    /** Chooses the focus and the blur radii, for a caller that renders parts of the result. */
    public Rendering prepare(Scene scene, RenderTarget target, Remarks remarks) {
        return operation.prepare().apply(new RenderContext(scene, target, remarks));
    }

    public Result render(Scene scene, RenderTarget target) {
        return tracker.watch(scene.frame(), progress -> render(scene, target, progress));
    }

    /** {@code progress} hears the share that is rendered, from 0 to 1. It may throw to cancel. */
    public Result render(Scene scene, RenderTarget target, DoubleConsumer progress) {
        Remarks remarks = new Remarks();
        return new Result(prepare(scene, target, remarks).render(null, progress), remarks);
    }

    public Result loadAndRender(Sources sources, Frame frame, RenderTarget target) {
        return render(load(sources, frame), target);
    }
}
