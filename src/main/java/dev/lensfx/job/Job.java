package dev.lensfx.job;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.LensFx;
import dev.lensfx.image.Image;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.job.JobRequest;
import dev.lensfx.internal.job.JobRunner;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.Verb;
import dev.lensfx.internal.system.Internal;
import dev.lensfx.internal.system.ProcessingException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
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
    private final JobRequest request;

    private Job(JobSpec spec) {
        this(new JobRequest(spec, null, share -> {}, () -> false));
    }

    private Job(JobRequest request) {
        this.request = request;
    }

    /**
     * The verb of this name on the command line, such as {@code "dof"}.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static Job of(String verb) {
        return new Job(JobSpec.of(verb));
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
        return ProcessingException.inJob(() -> new Job(request.with(option.set(request.spec(), value))));
    }

    /**
     * The same job with an option as it is typed on the command line: {@code with("focus-at", "50%,40%")}. The dashes
     * before the name may be left out. A flag takes {@code "true"} or {@code "false"}.
     */
    public Job with(String option, String value) {
        return ProcessingException.inJob(
                () -> new Job(request.with(request.spec().withText(option, value))));
    }

    /** The same job with values over time for an option that is a number, or that sets the focus. */
    public <T> Job with(Option<T> option, Keys<T> keys) {
        return ProcessingException.inJob(() -> new Job(request.with(option.setKeys(request.spec(), keys))));
    }

    /** The same job with this number for an option. */
    public Job with(Option<Double> option, double value) {
        return with(option, Double.valueOf(value));
    }

    /**
     * The same job, which may fetch the depth model from Hugging Face if it needs it and no cache holds it.
     * Otherwise a job never uses the network.
     */
    public Job allowDownload() {
        return new Job(new JobRequest(request.spec(), line -> {}, request.listener(), request.cancelled()));
    }

    /**
     * The same job, which reports the finished share of each run, rising from 0 to 1. A run is one picture, a video or
     * a whole batch. The listener is called after each tile, by one thread at a time. If it throws, the run stops as a
     * cancelled one does, with that exception.
     */
    public Job onProgress(DoubleConsumer listener) {
        return new Job(new JobRequest(
                request.spec(), request.downloads(), Objects.requireNonNull(listener), request.cancelled()));
    }

    /**
     * The same job, which stops with a {@link java.util.concurrent.CancellationException} once {@code cancelled} gives
     * true. That is asked before each picture and after each tile, from any thread: pass an {@code AtomicBoolean}'s
     * {@code get}. No partial file is left, a batch keeps the pictures that it has finished, and the device can be used
     * again.
     */
    public Job cancelWhen(BooleanSupplier cancelled) {
        return new Job(new JobRequest(
                request.spec(), request.downloads(), request.listener(), Objects.requireNonNull(cancelled)));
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
        DevicePool pool = devices.length == 0 ? null : LensFx.poolOf(devices);
        return new Summary(ProcessingException.inJob(() -> JobRunner.oneFile(request, input, output, pool)));
    }

    /**
     * The finished picture, in place of a file. It has the input's sample type unless {@link Option#BITS} is given;
     * radii and depth come as floats.
     *
     * @throws LensFxException if a file or the device fails
     */
    public Image render(Path input, LensFx device) {
        return render(Input.of(input), device).image();
    }

    /**
     * Like {@link #render(Path, LensFx)}, for a picture or maps that are in memory. A map that the input has takes the
     * place of the file that the same option names.
     *
     * @throws LensFxException if a file or the device fails
     */
    public Rendered render(Input input, LensFx device) {
        return new Rendered(ProcessingException.inJob(() -> input.value().render(request, LensFx.poolOf(device))));
    }

    /**
     * Not part of the API.
     *
     * @hidden
     */
    @Internal
    public JobRequest request() {
        return request;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Job job
                && request.spec().words().equals(job.request.spec().words());
    }

    @Override
    public int hashCode() {
        return request.spec().words().hashCode();
    }

    /** The verb and the options that are not at their defaults, as on the command line but without any quotes. */
    @Override
    public String toString() {
        return String.join(" ", request.spec().words());
    }
}
