package dev.lensfx.internal.job;

import dev.lensfx.batch.Outcome;
import dev.lensfx.internal.batch.BatchConfig;
import dev.lensfx.internal.batch.BatchFingerprint;
import dev.lensfx.internal.batch.BatchItemProcessor;
import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.job.verbs.BloomVerb;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.render.DevicePool;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Checksum;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.ProcessingException;
import dev.lensfx.internal.text.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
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
        config.maps(JobInputs.mapLocations(job, config.onlyInput(), config::embeddedDepth));
        config.rendersAnew(onePicture)
                .fromOriginals(job.usesOriginal())
                .reading(job.reading())
                .writing(job.writing());
    }

    /** What was decided for a picture or a video that has been written. */
    public record WrittenFile(Path output, Map<String, String> notes, List<Message> warnings, String statusLine) {}

    /**
     * One picture or video into a file or a folder. Without {@code devices}, the best is opened. A failure is thrown.
     */
    public static WrittenFile oneFile(JobRequest job, Path input, Path output, @Nullable DevicePool devices) {
        if (VideoJob.isVideo(input.toString())) {
            VideoJob video = new VideoJob(job.spec(), input, output, false);
            VideoJob.VideoResult result =
                    onDevices(job, devices, (operation, pool) -> video.run(operation, pool, () -> {}));
            return new WrittenFile(video.output(), result.notes(), result.warnings(), result.statusLine());
        }
        if (Files.isDirectory(input)) {
            throw new IllegalArgumentException(input + " is a folder; give the job to a Batch");
        }
        BatchConfig config =
                Files.isDirectory(output) ? BatchConfig.of(List.of(input), output) : BatchConfig.single(input, output);
        JobRunner runner = new JobRunner(job.spec(), config, true);
        BatchResult result = onDevices(job, devices, (operation, pool) -> {
            BatchResult only = runner.run(runner.plan(), operation, pool).get(0);
            if (only.status() == Outcome.Status.FAILED) {
                throw only.failure();
            }
            return only;
        });
        return new WrittenFile(
                Path.of(result.output()), result.notes(), warningsOf(result), result.statusLine(Message.Audience.JOB));
    }

    private static List<Message> warningsOf(BatchResult result) {
        List<String> library = result.warnings(Message.Audience.LIBRARY);
        List<String> job = result.warnings(Message.Audience.JOB);
        List<String> commandLine = result.warnings(Message.Audience.COMMAND_LINE);
        return IntStream.range(0, job.size())
                .mapToObj(index -> new Message(library.get(index), job.get(index), commandLine.get(index)))
                .toList();
    }

    /** Many pictures, on the given devices or else the best. */
    public static List<BatchResult> fromJava(JobRequest job, BatchConfig config, List<Engine> devices) {
        try {
            JobRunner runner = new JobRunner(job.spec(), config, false);
            return onDevices(
                    job,
                    devices.isEmpty() ? null : DevicePool.of(devices),
                    (operation, pool) -> runner.run(runner.plan(), operation, pool));
        } catch (RuntimeException failure) {
            throw ProcessingException.forAudience(failure, Message.Audience.JOB);
        }
    }

    private static <T> T onDevices(
            JobRequest job, @Nullable DevicePool devices, BiFunction<ImageOperation, DevicePool, T> run) {
        return job.run(operation -> {
            if (devices != null) {
                return run.apply(operation, devices);
            }
            try (DeviceWarmup warmup = DeviceWarmup.ofBest(operation, job.spec().usesDevice())) {
                return run.apply(operation, warmup.devices());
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

    public List<BatchResult> run(List<InputSet> pairs, ImageOperation operation, DevicePool devices) {
        BatchFingerprint fingerprint = job.followsFirstFrame() && !onePicture
                ? config.withReadableFirstFrame(fingerprintOf(pairs), pairs)
                : fingerprintOf(pairs);
        return config.run(pairs, fingerprint, new BatchItemProcessor(operation, devices, job.type()));
    }

    private BatchFingerprint fingerprintOf(List<InputSet> pairs) {
        // A single output file keeps no batch state, so the checksums would be wasted.
        String portable = config.writesOneFile() ? "" : job.portableFingerprint(file -> Checksum.of(Path.of(file)));
        return BatchFingerprint.of(job.fingerprints(), portable, job.dependency(), pairs);
    }
}
