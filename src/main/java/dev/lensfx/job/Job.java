package dev.lensfx.job;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.LensFx;
import dev.lensfx.image.Image;
import dev.lensfx.internal.access.Accessor;
import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.job.DeviceWarmup;
import dev.lensfx.internal.job.JobRequest;
import dev.lensfx.internal.job.JobRunner;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.VideoJob;
import dev.lensfx.internal.job.verbs.Verb;
import dev.lensfx.internal.render.DevicePool;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.ProcessingException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a verb of the command line does, with the same options and the same defaults. A job is immutable, and equal to
 * another that does the same. To run one over folders, give it to a {@code Batch}.
 *
 * <pre>{@code
 * Job.dof().run(Path.of("portrait.heic"), Path.of("out.jpg"));
 * Job hexagons = Job.dof().with(Option.DEPTH, Path.of("depth.png")).with(Option.BLADES, 6);
 * }</pre>
 *
 * <p>A value out of range, or an option that the verb does not have, is an {@link IllegalArgumentException} at once.
 * Options that do not go together are one when the job runs, before any picture is read.
 */
public final class Job {
    static {
        Accessor.register(Job.class, JobRequest.class, job -> new JobRequest(job.spec, job.downloads));
    }

    private final JobSpec spec;
    private final DownloadListener downloads;

    private Job(JobSpec spec) {
        this(spec, DownloadListener.FORBIDDEN);
    }

    private Job(JobSpec spec, DownloadListener downloads) {
        this.spec = spec;
        this.downloads = downloads;
    }

    /** Depth of field. */
    public static Job dof() {
        return new Job(JobSpec.of(Verb.DOF));
    }

    /** The blur radius that {@link #dof()} would use. */
    public static Job coc() {
        return new Job(JobSpec.of(Verb.COC));
    }

    /** The depth map of a photo or a render. */
    public static Job depth() {
        return new Job(JobSpec.of(Verb.DEPTH));
    }

    /** Hexagonal bokeh, everywhere or under a mask. */
    public static Job hexagon() {
        return new Job(JobSpec.of(Verb.HEXAGON));
    }

    /** A glow around bright things. */
    public static Job bloom() {
        return new Job(JobSpec.of(Verb.BLOOM));
    }

    /** A Gaussian or a box blur. */
    public static Job blur() {
        return new Job(JobSpec.of(Verb.BLUR));
    }

    /** Grows bright things into a shape. */
    public static Job dilate() {
        return new Job(JobSpec.of(Verb.DILATE));
    }

    /** The same job with this value for an option. */
    public <T> Job with(Option<T> option, T value) {
        return worded(() -> new Job(option.set(spec, value), downloads));
    }

    /** The same job with this number for an option. */
    public Job with(Option<Double> option, double value) {
        return with(option, Double.valueOf(value));
    }

    /**
     * The same job, which may fetch the depth model from Hugging Face if it needs it and no cache holds it: 99 MB,
     * once. Otherwise a job never uses the network.
     */
    public Job allowDownload() {
        return new Job(spec, DownloadListener.SILENT);
    }

    /** The same job with an option switched on. */
    public Job with(Option<Boolean> flag) {
        return with(flag, Boolean.TRUE);
    }

    /**
     * Takes one picture or one video from its file to its output, as {@code lensfx VERB INPUT -o OUTPUT} does.
     *
     * @param output a file, whose extension sets the format, or a folder that exists
     * @param devices which stay open; without any, the best one is opened for this picture
     * @throws LensFxException if a file or the device fails
     */
    public Summary run(Path input, Path output, LensFx... devices) {
        return worded(() -> {
            if (!VideoJob.isVideo(input.toString())) {
                BatchResult result = JobRunner.onePicture(spec, downloads, input, output, enginesOf(devices));
                return new Summary(
                        Path.of(result.output()),
                        result.notes(),
                        result.warnings(Message.Audience.JOB),
                        result.statusLine(Message.Audience.JOB));
            }
            VideoJob video = new VideoJob(spec, input, output);
            ImageOperation operation = spec.operation(downloads);
            try (DeviceWarmup best = DeviceWarmup.ofBest(operation, devices.length == 0 && spec.usesDevice())) {
                VideoJob.VideoResult ended = video.run(
                        operation, devices.length == 0 ? best.devices() : DevicePool.of(enginesOf(devices)), () -> {});
                return new Summary(
                        video.output(),
                        ended.notes(),
                        ended.warnings().stream().map(Message::job).toList(),
                        ended.statusLine());
            }
        });
    }

    /**
     * The finished picture, in place of a file. It has the input's sample type unless {@link Option#BITS} is given;
     * radii and depth come as floats.
     *
     * @throws LensFxException if a file or the device fails
     */
    public Image render(Path input, LensFx device) {
        return worded(() ->
                JobRunner.inMemory(spec, downloads, input, enginesOf(device).get(0)));
    }

    private static <T> T worded(Supplier<T> step) {
        try {
            return step.get();
        } catch (RuntimeException failure) {
            throw ProcessingException.forAudience(failure, Message.Audience.JOB);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Job job && spec.words().equals(job.spec.words());
    }

    @Override
    public int hashCode() {
        return spec.words().hashCode();
    }

    /** The verb and the options that are not at their defaults, as on the command line but without any quotes. */
    @Override
    public String toString() {
        return String.join(" ", spec.words());
    }

    private static List<Engine> enginesOf(LensFx... devices) {
        return Arrays.stream(devices)
                .map(device -> Accessor.unwrap(device, Engine.class))
                .toList();
    }
}
