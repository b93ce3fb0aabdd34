package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.internal.batch.BatchFingerprint;
import dev.lensfx.internal.batch.BatchItemProcessor;
import dev.lensfx.internal.batch.BatchResult;
import dev.lensfx.internal.batch.FileSource;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.OutputHistory;
import dev.lensfx.internal.batch.ResumeEntry;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.device.DeviceException;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.estimate.DownloadListener;
import dev.lensfx.internal.job.BatchTimeline;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.Pipeline;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.TemporaryFolder;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Renders some pictures on an executor, from local copies of their files.
 *
 * @param frames all of the batch's if the job has keys, since a frame may then depend on any; else only the first
 * @param device a device's index or name; null for the best
 * @param oneFile whether {@code output} is a picture, and not a folder with a state
 * @param attempts how often Spark tries a task
 */
record RenderTask(
        JobSpec job,
        List<InputSet> frames,
        @Nullable String device,
        @Nullable KernelSet kernels,
        BatchFingerprint fingerprint,
        String output,
        boolean oneFile,
        int attempts,
        SerializableConfiguration configuration)
        implements Serializable {
    private static final Map<String, File> SIDE_FILES = new ConcurrentHashMap<>();

    /**
     * One picture to render.
     *
     * @param index in the whole batch
     * @param target the output's location
     * @param stamp the existing output's size and time of change; empty if there is none
     */
    record Item(InputSet inputSet, int index, String target, String stamp, OutputHistory history)
            implements Serializable {}

    record ItemResult(int index, BatchResult outcome) implements Serializable {}

    void run(Iterator<Item> items, Consumer<ItemResult> results) throws IOException {
        HadoopStorage storage = new HadoopStorage(configuration.value());
        SharedBatchState sharedState = new SharedBatchState(storage, new Path(output));
        Path scratch = oneFile ? sharedState.output().getParent() : sharedState.scratch();
        File folder = Files.createTempDirectory("lensfx").toFile();
        StateSegment segment = new StateSegment(sharedState);
        Map<String, String> checksums = new HashMap<>();
        try {
            Pipeline pipeline = new Pipeline(withLocalCopies(job, job.sideFiles(), storage), DownloadListener.SILENT);
            pipeline.follow(new BatchTimeline(job, frames), fingerprint.first(), files -> {
                // Earlier frames are read one at a time, and only the last one's copies are still needed.
                File earlier = new File(folder, "earlier");
                FileUtil.fullyDelete(earlier);
                return sourcesOf(files, new LocalFileCache(storage, earlier.mkdir() ? earlier : folder, checksums));
            });
            DevicePool devices = job.usesDevice() ? ExecutorDevice.of(device, kernels) : DevicePool.of(List.of());
            BatchItemProcessor processor =
                    new BatchItemProcessor(pipeline::loadAndRender, devices, job.type(), job.reading(), job.writing());
            while (items.hasNext()) {
                Item item = items.next();
                LocalFileCache copies = new LocalFileCache(storage, folder, checksums);
                BatchResult outcome = resumeOrRender(item, processor, copies, segment, scratch);
                results.accept(new ItemResult(item.index(), outcome));
                FileUtil.fullyDeleteContents(folder);
            }
        } finally {
            FileUtil.fullyDelete(folder);
            segment.save();
        }
    }

    /** Whether the other frames of a sequence can follow this one. */
    boolean isReadable(InputSet inputSet) throws IOException {
        HadoopStorage storage = new HadoopStorage(configuration.value());
        try (TemporaryFolder folder = new TemporaryFolder("lensfx")) {
            LocalFileCache copies = new LocalFileCache(storage, folder.path().toFile(), new HashMap<>());
            return sourcesOf(inputSet, copies).isReadable();
        } catch (LensFxException cannotBeCopied) {
            return false;
        }
    }

    /** The job with local copies of these side files. A process keeps one of each, so it loads a model only once. */
    static JobSpec withLocalCopies(JobSpec job, List<Setting<String>> files, HadoopStorage storage) throws IOException {
        // Spark deletes this folder when the process ends.
        File folder = new File(SparkFiles.getRootDirectory());
        JobSpec local = job;
        for (Setting<String> named : files) {
            String location = job.values().get(named);
            File copy = SIDE_FILES.computeIfAbsent(
                    folder + "\0" + location + "\0" + storage.stamp(new Path(location)),
                    key -> LocalFileCache.fetch(storage, location, folder));
            local = local.with(named, copy.toString());
        }
        return local;
    }

    private BatchResult resumeOrRender(
            Item item, BatchItemProcessor processor, LocalFileCache copies, StateSegment segment, Path scratch) {
        InputSet inputSet = item.inputSet();
        Path target = new Path(item.target());
        BatchResult outcome;
        try {
            ResumeEntry resume = oneFile ? null : resumeEntryOf(item, copies, segment);
            Optional<BatchResult> known = resume == null || !item.history().exists()
                    ? Optional.empty()
                    : resume.checkExistingOutput(
                            item.history(),
                            item.target(),
                            copies.of(item.target()).toPath(),
                            item.stamp(),
                            job.reading());
            if (known.isPresent()) {
                return known.get();
            }
            outcome = processor.render(
                    inputSet,
                    item.target(),
                    sourcesOf(inputSet, copies),
                    job.values().hasKeys()
                            ? new BatchTimeline(job, frames).frame(item.index())
                            : Frame.inBatch(item.index(), fingerprint.count()),
                    content -> write(content, target, scratch, resume, segment));
        } catch (LensFxException failure) {
            return BatchResult.failed(inputSet, item.target(), Message.from(failure), null);
        }
        // Fail the task, so that Spark retries it, perhaps on another executor's device. On the last attempt, fail
        // only this picture.
        if (outcome.cause() instanceof DeviceException failure
                && TaskContext.get().attemptNumber() + 1 < attempts) {
            throw failure;
        }
        return Optional.ofNullable(outcome.error())
                .map(error ->
                        BatchResult.failed(inputSet, item.target(), error.edited(copies::withoutLocalFolders), null))
                .orElse(outcome);
    }

    private ResumeEntry resumeEntryOf(Item item, LocalFileCache copies, StateSegment segment) {
        Path source = new Path(item.inputSet().picture().location());
        boolean besideInput = OutputLocation.canonicalOf(source.getParent().toString())
                .equals(OutputLocation.canonicalOf(
                        new Path(item.target()).getParent().toString()));
        String recipe = fingerprint.recipe(item.index(), item.inputSet(), copies::checksum);
        return new ResumeEntry(fingerprint, item.index(), item.inputSet(), besideInput, recipe, segment::add);
    }

    private void write(byte[] content, Path target, Path scratch, @Nullable ResumeEntry resume, StateSegment segment) {
        HadoopStorage storage = new HadoopStorage(configuration.value());
        try {
            if (resume != null) {
                resume.recordOutput(content);
                segment.save();
            }
            storage.write(target, content, scratch);
            if (resume != null) {
                resume.recordFinished(storage.stamp(target));
            }
        } catch (IOException failure) {
            throw new LensFxException("cannot write " + target + ": " + failure.getMessage(), failure);
        }
    }

    private Sources sourcesOf(InputSet inputSet, LocalFileCache copies) {
        return Sources.of(
                inputSet, file -> new FileSource(copies.of(file.location()).toPath(), job.reading()));
    }
}
