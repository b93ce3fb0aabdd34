package dev.lensfx.internal.job;

import dev.lensfx.batch.Outcome;
import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.BatchConfig;
import dev.lensfx.internal.batch.BatchFingerprint;
import dev.lensfx.internal.batch.BatchItemProcessor;
import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.depth.estimate.DownloadListener;
import dev.lensfx.internal.engine.Engine;
import dev.lensfx.internal.input.FileSource;
import dev.lensfx.internal.job.verbs.BloomVerb;
import dev.lensfx.internal.job.verbs.FileOptions;
import dev.lensfx.internal.pairing.InputSet;
import dev.lensfx.internal.render.DevicePool;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Checksum;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.ProcessingException;
import dev.lensfx.internal.text.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A job on files of this machine. */
public final class JobRunner {
    private final JobSpec job;
    private final BatchConfig config;
    private final boolean onePicture;

    /** Tells the setup what the job says of the files. One picture is always rendered anew. */
    public JobRunner(JobSpec job, BatchConfig config, boolean onePicture) {
        this.job = job;
        this.config = config;
        this.onePicture = onePicture;
        String format = job.format();
        if (config.writesOneFile()) {
            job.checkOutputFile(Path.of(config.outputOf("")));
        } else if (format != null) {
            config.format(format);
        }
        config.maps(JobInputs.mapLocations(job, config.writesOneFile() ? config.firstInput() : null));
        if (onePicture) {
            config.force(true);
        }
        config.reading(job.reading()).writing(job.writing());
    }

    /** One picture into a file or a folder, on the given devices or else the best. A failure is thrown. */
    public static BatchResult onePicture(
            JobSpec job, DownloadListener downloads, Path input, Path output, List<Engine> devices) {
        if (Files.isDirectory(input)) {
            throw new IllegalArgumentException(input + " is a folder; give the job to a Batch");
        }
        BatchConfig config =
                Files.isDirectory(output) ? BatchConfig.of(List.of(input), output) : BatchConfig.single(input, output);
        BatchResult result =
                new JobRunner(job, config, true).runOn(devices, downloads).get(0);
        if (result.status() == Outcome.Status.FAILED) {
            throw result.failure();
        }
        return result;
    }

    /** Many pictures, on the given devices or else the best. */
    public static List<BatchResult> fromJava(JobRequest job, BatchConfig config, List<Engine> devices) {
        try {
            return new JobRunner(job.spec(), config, false).runOn(devices, job.downloads());
        } catch (RuntimeException failure) {
            throw ProcessingException.forAudience(failure, Message.Audience.JOB);
        }
    }

    /** One picture, which is not written. */
    public static Image inMemory(JobSpec job, DownloadListener downloads, Path input, Engine device) {
        ImageOperation operation = job.without(FileOptions.FORMAT).operation(downloads);
        return operation.render(
                new RenderContext(FileSource.inputOf(JobInputs.find(job, input), job.reading())),
                RenderTarget.inMemory(DevicePool.of(List.of(device)), job.type()));
    }

    private List<BatchResult> runOn(List<Engine> devices, DownloadListener downloads) {
        ImageOperation operation = job.operation(downloads);
        if (!devices.isEmpty()) {
            return run(pairs(), operation, DevicePool.of(devices));
        }
        try (DeviceWarmup warmup = DeviceWarmup.ofBest(operation, job.usesDevice())) {
            return run(pairs(), operation, warmup.devices());
        }
    }

    /** What would be rendered; at least one pair. */
    public List<InputSet> pairs() {
        List<InputSet> pairs = config.pairs(this::fingerprintOf);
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

    /** Fails if a further file of the run is also an output, or is to be written and is also an input. */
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
        // One file has no state, and so no use for checksums.
        String lasting = config.writesOneFile() ? "" : job.portableFingerprint(file -> Checksum.of(Path.of(file)));
        return BatchFingerprint.of(job.fingerprints(), lasting, job.dependency(), pairs);
    }
}
