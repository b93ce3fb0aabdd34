package dev.lensfx.internal.job;

import dev.lensfx.batch.Outcome;
import dev.lensfx.internal.batch.BatchConfig;
import dev.lensfx.internal.batch.BatchFingerprint;
import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.batch.BatchRunner;
import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.batch.LocalFiles;
import dev.lensfx.internal.batch.PictureTask;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Runs a job on local files. */
public final class JobRunner {
    private final JobSpec job;
    private final BatchConfig config;
    private final boolean onePicture;

    /**
     * Copies the job's file settings into {@code config}. A single picture is rendered even if its output is up to
     * date.
     */
    public JobRunner(JobSpec job, BatchConfig config, boolean onePicture) {
        this.job = job;
        this.config = config;
        this.onePicture = onePicture;
        if (onePicture) {
            job.checkWithoutClip();
        }
        String format = job.format();
        Path named = config.outputName();
        if (named != null) {
            job.checkOutputFile(named);
        } else if (format != null) {
            config.format(format);
        }
        JobInputs inputs = new JobInputs(job, config.onlyInput());
        config.maps(inputs.mapLocations())
                .rendersAnew(onePicture)
                .reading(job.reading(), inputs::open)
                .writing(job.writing());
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
        boolean spreads = spreadsOverFrames(job.spec(), InputSpec.of(input), output);
        BatchConfig config = Files.isDirectory(output)
                ? BatchConfig.of(List.of(input), output)
                : spreads ? BatchConfig.ofStill(InputSpec.of(input), output) : BatchConfig.single(input, output);
        JobRunner runner = new JobRunner(job.spec(), config, !spreads);
        BatchResult result = onDevices(job, devices, (pipeline, pool) -> {
            List<BatchResult> all = runner.run(runner.plan(), pipeline, pool, () -> {});
            for (BatchResult each : all) {
                if (each.status() == Outcome.Status.FAILED) {
                    throw each.failure();
                }
            }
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
        List<InputSet> pairs;
        if (only != null && job.values().hasKeys()) {
            pairs = StillFrames.of(
                    job, only.path(), BatchConfig.sequenceOf(Objects.requireNonNull(config.outputName())));
            pairs.forEach(files -> LocalFiles.checkNotReplaced(
                    Path.of(config.outputOf(files.output())),
                    files.inputs().stream().map(FileEntry::location)));
        } else {
            pairs = config.plan(found -> fingerprintOf(new BatchTimeline(job, found).checked()));
        }
        if (!onePicture && job.values().has(BloomVerb.STAGES)) {
            throw UsageException.of(BloomVerb.STAGES, " works on one picture at a time");
        }
        if (config.writesOneFile() && pairs.size() > 1) {
            throw UsageException.of(
                    "several pictures need a folder",
                    new Message("", "", " for -o"),
                    ", not the file ",
                    config.outputOf(""));
        }
        checkApart(BloomVerb.STAGES, job.values().find(BloomVerb.STAGES), pairs, true);
        job.sideFiles().forEach(named -> checkApart(named, job.values().get(named), pairs, false));
        return new BatchTimeline(job, pairs).checked();
    }

    /** Fails if the file that a setting names is also an output, or if it is {@code written} and is also an input. */
    public void checkApart(Setting<?> setting, @Nullable String file, List<InputSet> pairs, boolean written) {

        for (InputSet inputSet : pairs) {

            List<String> others = new ArrayList<>(List.of(config.outputOf(inputSet.output())));
            if (written) {
                inputSet.inputs().forEach(input -> others.add(input.location()));
            }
            JobInputs.checkApart(setting, file, others.stream());
        }
    }

    /** {@code rendered} runs between each picture's rendering and its saving. */
    public List<BatchResult> run(BatchTimeline timeline, Pipeline pipeline, DevicePool devices, Runnable rendered) {
        BatchFingerprint fingerprint = fingerprintOf(timeline);
        if (job.followsFirstFrame() && !onePicture && !timeline.isStill()) {
            fingerprint = fingerprint.withFirstFrame(timeline.files().stream()
                    .filter(files ->
                            files.problem() == null && config.sourcesOf(files).isReadable())
                    .findFirst()
                    .orElse(fingerprint.first()));
        }
        if (!onePicture) {
            pipeline.follow(timeline, fingerprint.first(), config::sourcesOf);
        }
        PictureTask task = (sources, frame, target) -> {
            Result result = pipeline.loadAndRender(sources, frame, target);
            rendered.run();
            return result;
        };
        List<Frame> frames = timeline.selected().stream().map(timeline::frame).toList();
        return new BatchRunner(config, timeline.files(), frames, fingerprint, task, devices, job.type()).run();
    }

    private BatchFingerprint fingerprintOf(BatchTimeline timeline) {
        // A single output file keeps no batch state, so the checksums would be wasted.
        String portable = config.writesOneFile() ? "" : job.portableFingerprint(file -> Checksum.of(Path.of(file)));
        return timeline.fingerprint(job.fingerprints(), portable);
    }
}
