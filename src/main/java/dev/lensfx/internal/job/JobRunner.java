package dev.lensfx.internal.job;

import dev.lensfx.internal.batch.BatchConfig;
import dev.lensfx.internal.batch.BatchFingerprint;
import dev.lensfx.internal.batch.BatchItemProcessor;
import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.batch.BatchRunner;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.batch.LocalFiles;
import dev.lensfx.internal.batch.LocalStore;
import dev.lensfx.internal.batch.OutputNaming;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.device.DeviceWarmup;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.Result;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Checksum;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.internal.system.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a job on local files. */
public final class JobRunner {
    private final JobSpec job;
    private final BatchConfig config;
    private final boolean onePicture;
    private final JobInputs inputs;

    /** A single picture is rendered even if its output is up to date. */
    public JobRunner(JobSpec job, BatchConfig config, boolean onePicture) {
        this.job = job;
        this.config = config;
        this.onePicture = onePicture;
        this.inputs = new JobInputs(job, config.onlyInput());
        if (onePicture) {
            job.checkWithoutClip();
        }
        Optional.ofNullable(config.outputName()).ifPresent(job::checkOutputFile);
    }

    /** What was decided for a picture or a video that has been written. */
    public record WrittenFile(Path output, Remarks remarks, String statusLine) {}

    /**
     * One picture or video into a file or a folder. Without {@code devices}, the best is opened. A failure is thrown.
     */
    public static WrittenFile oneFile(JobRequest job, Path input, Path output, @Nullable DevicePool devices) {
        if (VideoJob.isVideo(input.toString()) || VideoJob.isVideo(output.toString())) {
            VideoOutput video = video(job.spec(), input, output, false);
            Remarks remarks = onDevices(job, devices, (pipeline, pool) -> video.run(pipeline, pool, () -> {}));
            return new WrittenFile(video.output(), remarks, video.output() + ": " + remarks.line());
        }
        if (Files.isDirectory(input)) {
            throw new IllegalArgumentException(input + " is a folder; give the job to a Batch");
        }
        InputSpec picture = InputSpec.of(input);
        boolean spreads = spreadsOverFrames(job.spec(), picture, output);
        BatchConfig config = Files.isDirectory(output)
                ? BatchConfig.of(List.of(input), output)
                : spreads ? BatchConfig.ofStill(picture, output) : BatchConfig.single(picture, output);
        JobRunner runner = new JobRunner(job.spec(), config, !spreads);
        BatchResult result = onDevices(job, devices, (pipeline, pool) -> {
            List<BatchResult> all = runner.run(runner.plan(), pipeline, pool, () -> {});
            all.forEach(BatchResult::throwIfFailed);
            return all.get(0);
        });
        return new WrittenFile(
                spreads ? output : Path.of(result.output()), result.remarks(), result.statusLine(Message.Audience.JOB));
    }

    /** A video from a video, or from one picture and its keys. With {@code force}, any file in a folder is replaced. */
    public static VideoOutput video(JobSpec job, Path input, Path output, boolean force) {
        return VideoJob.isVideo(input.toString())
                ? new VideoJob(job, input, output, force)
                : new StillVideo(job, input, output);
    }

    /** Whether keys make all the frames of a sequence from this one picture. */
    public static boolean spreadsOverFrames(JobSpec job, InputSpec input, Path output) {
        return job.values().hasKeys() && !input.isSeveral() && BatchConfig.sequenceOf(output) != null;
    }

    /** Many pictures, on the given devices or else the best. */
    public static List<BatchResult> manyFiles(JobRequest job, BatchConfig config, @Nullable DevicePool devices) {
        JobRunner runner = new JobRunner(job.spec(), config, false);
        return onDevices(job, devices, (pipeline, pool) -> runner.run(runner.plan(), pipeline, pool, () -> {}));
    }

    private static <T> T onDevices(
            JobRequest job, @Nullable DevicePool devices, BiFunction<Pipeline, DevicePool, T> run) {
        return job.run(false, pipeline -> {
            if (devices != null) {
                return run.apply(pipeline, devices);
            }
            try (DeviceWarmup warmup = DeviceWarmup.ofBest(job.spec().usesDevice(), pipeline.warmUp(null))) {
                return run.apply(pipeline, warmup.devices());
            }
        });
    }

    /** The pictures to render, each with its maps; at least one. */
    public BatchTimeline plan() {
        InputSpec only = config.onlyInput();
        LocalStore store = config.store();
        List<InputSet> pairs;
        if (only != null && job.values().hasKeys()) {
            pairs = StillFrames.of(
                    job, only.path(), BatchConfig.sequenceOf(Objects.requireNonNull(config.outputName())));
            pairs.forEach(
                    files -> LocalFiles.checkNotReplaced(Path.of(store.outputOf(files.output())), files.locations()));
        } else {
            OutputNaming naming = config.naming(config.outputName() == null ? job.format() : null);
            pairs = config.plan(
                    inputs.finder(store, naming), found -> fingerprintOf(new BatchTimeline(job, found).checked()));
        }
        if (!onePicture && job.values().has(BloomVerb.STAGES)) {
            throw UsageException.of(BloomVerb.STAGES, " works on one picture at a time");
        }
        if (store.oneFile() && pairs.size() > 1) {
            throw UsageException.of(
                    "several pictures need a folder",
                    new Message("", "", " for -o"),
                    ", not the file ",
                    store.output());
        }
        checkApart(BloomVerb.STAGES, job.values().find(BloomVerb.STAGES), pairs, true);
        job.sideFiles().forEach(named -> checkApart(named, job.values().get(named), pairs, false));
        return new BatchTimeline(job, pairs).checked();
    }

    /** Fails if the file that a setting names is also an output, or if it is {@code written} and is also an input. */
    public void checkApart(Setting<?> setting, @Nullable String file, List<InputSet> pairs, boolean written) {

        Stream<String> outputs = pairs.stream().map(InputSet::output).map(config.store()::outputOf);
        JobInputs.checkApart(
                setting, file, written ? Stream.concat(outputs, pairs.stream().flatMap(InputSet::locations)) : outputs);
    }

    /** {@code rendered} runs between each picture's rendering and its saving. */
    public List<BatchResult> run(BatchTimeline timeline, Pipeline pipeline, DevicePool devices, Runnable rendered) {
        BatchFingerprint fingerprint = fingerprintOf(timeline);
        if (job.followsFirstFrame() && !onePicture && !timeline.isStill()) {
            fingerprint = fingerprint.withFirstFrame(timeline.files().stream()
                    .filter(files ->
                            files.problem() == null && inputs.sources(files).isReadable())
                    .findFirst()
                    .orElse(fingerprint.first()));
        }
        if (!onePicture) {
            pipeline.follow(timeline, fingerprint.first(), inputs::sources);
        }
        BatchItemProcessor.PictureTask task = (sources, frame, target) -> {
            Result result = pipeline.loadAndRender(sources, frame, target);
            rendered.run();
            return result;
        };
        List<Frame> frames = timeline.selected().stream().map(timeline::frame).toList();
        BatchItemProcessor processor = new BatchItemProcessor(task, devices, job.type(), job.reading(), job.writing());
        return new BatchRunner(config, timeline.files(), frames, fingerprint, inputs::sources, processor, onePicture)
                .run();
    }

    private BatchFingerprint fingerprintOf(BatchTimeline timeline) {
        // A single output file keeps no batch state, so the checksums would be wasted.
        String portable = config.store().oneFile() ? "" : job.portableFingerprint(file -> Checksum.of(Path.of(file)));
        return timeline.fingerprint(job.fingerprints(), portable);
    }
}
