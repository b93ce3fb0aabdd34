package dev.lensfx.internal.job;

import dev.lensfx.batch.Outcome;
import dev.lensfx.internal.batch.BatchConfig;
import dev.lensfx.internal.batch.BatchFingerprint;
import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.batch.BatchRunner;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.PictureTask;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.device.DeviceWarmup;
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
        if (VideoJob.isVideo(input.toString())) {
            VideoJob video = new VideoJob(job.spec(), input, output, false);
            Remarks remarks = onDevices(job, devices, (pipeline, pool) -> video.run(pipeline, pool, () -> {}));
            return new WrittenFile(video.output(), remarks, video.output() + ": " + remarks.line());
        }
        if (Files.isDirectory(input)) {
            throw new IllegalArgumentException(input + " is a folder; give the job to a Batch");
        }
        BatchConfig config =
                Files.isDirectory(output) ? BatchConfig.of(List.of(input), output) : BatchConfig.single(input, output);
        JobRunner runner = new JobRunner(job.spec(), config, true);
        BatchResult result = onDevices(job, devices, (pipeline, pool) -> {
            BatchResult only =
                    runner.run(runner.plan(), pipeline, pool, () -> {}).get(0);
            if (only.status() == Outcome.Status.FAILED) {
                throw only.failure();
            }
            return only;
        });
        return new WrittenFile(Path.of(result.output()), result.remarks(), result.statusLine(Message.Audience.JOB));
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
    public List<InputSet> plan() {
        List<InputSet> pairs = config.plan(this::fingerprintOf);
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
        return pairs;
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
    public List<BatchResult> run(List<InputSet> pairs, Pipeline pipeline, DevicePool devices, Runnable rendered) {
        BatchFingerprint fingerprint = fingerprintOf(pairs);
        if (job.followsFirstFrame() && !onePicture) {
            InputSet first = pairs.stream()
                    .filter(files ->
                            files.problem() == null && config.sourcesOf(files).isReadable())
                    .findFirst()
                    .orElse(fingerprint.first());
            fingerprint = fingerprint.withFirstFrame(first);
            pipeline.loader().follow(() -> config.sourcesOf(first));
        }
        PictureTask task = (sources, frame, target) -> {
            Result result = pipeline.loadAndRender(sources, frame, target);
            rendered.run();
            return result;
        };
        return new BatchRunner(config, pairs, fingerprint, task, devices, job.type()).run();
    }

    private BatchFingerprint fingerprintOf(List<InputSet> pairs) {
        // A single output file keeps no batch state, so the checksums would be wasted.
        String portable = config.writesOneFile() ? "" : job.portableFingerprint(file -> Checksum.of(Path.of(file)));
        return BatchFingerprint.of(job.fingerprints(), portable, job.usesNewDefaults(), job.dependency(), pairs);
    }
}
