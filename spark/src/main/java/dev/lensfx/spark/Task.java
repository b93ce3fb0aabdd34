package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.batch.Outcome;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.Devices;
import dev.lensfx.internal.batch.Frames;
import dev.lensfx.internal.batch.Renderer;
import dev.lensfx.internal.batch.Result;
import dev.lensfx.internal.batch.Take;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.estimate.Downloads;
import dev.lensfx.internal.effects.lens.LensSettings;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.verbs.DepthChoices;
import dev.lensfx.internal.opencl.DeviceFailure;
import dev.lensfx.internal.pairing.Pair;
import dev.lensfx.internal.text.Message;
import dev.lensfx.io.Images;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkFiles;
import org.apache.spark.TaskContext;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Renders some pictures on an executor, from local copies of their files.
 * @param device a device's index or name; null for the best
 * @param oneFile whether {@code output} is a picture, and not a folder with a state
 * @param attempts how often Spark tries a task
 */
record Task(
        JobSpec job,
        @Nullable String device,
        @Nullable KernelSet kernels,
        Frames frames,
        String output,
        boolean oneFile,
        int attempts,
        SerializableConfiguration configuration)
        implements Serializable {
    private static final Map<String, File> MODELS = new ConcurrentHashMap<>();

    /** A pair, its place in the whole batch, and its output's location. */
    record Item(Pair pair, int index, String target) implements Serializable {}

    record Ended(int index, Result outcome) implements Serializable {}

    void run(Iterator<Item> items, Consumer<Ended> results) throws IOException {
        Storage storage = new Storage(configuration.value());
        Ledger ledger = new Ledger(storage, new Path(output));
        Path scratch = oneFile ? ledger.output().getParent() : ledger.scratch();
        File folder = Files.createTempDirectory("lensfx").toFile();
        StringBuilder finished = new StringBuilder();
        try {
            Work work = withLocalModel(withLocalAperture(job, storage, folder), storage)
                    .work(Downloads.SILENT);
            Devices devices = job.usesDevice() ? ExecutorDevice.of(device, kernels) : Devices.of(List.of());
            Renderer renderer = new Renderer(work, devices, job.type());
            while (items.hasNext()) {
                Item item = items.next();
                Result outcome = render(item, renderer, scratch, folder);
                if (outcome.status() == Outcome.Status.DONE) {
                    Path target = new Path(item.target());
                    Path source = new Path(item.pair().picture().location());
                    boolean beside = Destination.placeOf(source.getParent().toString())
                            .equals(Destination.placeOf(target.getParent().toString()));
                    finished.append(frames.stateLines(item.index(), item.pair(), storage.stamp(target), beside));
                }
                results.accept(new Ended(item.index(), outcome));
                FileUtil.fullyDeleteContents(folder);
            }
        } finally {
            FileUtil.fullyDelete(folder);
            if (!oneFile && !finished.isEmpty()) {
                ledger.record(finished.toString());
            }
        }
    }

    /** Whether the other frames of a sequence can follow this one. */
    boolean canLead(Pair pair) throws IOException {
        File folder = Files.createTempDirectory("lensfx").toFile();
        try {
            return Frames.canLead(() -> take(pair, 0, folder));
        } finally {
            FileUtil.fullyDelete(folder);
        }
    }

    /** An executor fetches a model once, and so loads it once. */
    private static JobSpec withLocalModel(JobSpec job, Storage storage) throws IOException {
        String model = job.values().find(DepthChoices.MODEL);
        if (model == null) {
            return job;
        }
        // Spark deletes this folder when the executor ends.
        File folder = new File(SparkFiles.getRootDirectory());
        File copy = MODELS.computeIfAbsent(
                folder + "\0" + model + "\0" + storage.stamp(new Path(model)), key -> fetch(storage, model, folder));
        return job.with(DepthChoices.MODEL, copy.toString());
    }

    static JobSpec withLocalAperture(JobSpec job, Storage storage, File folder) {
        String aperture = job.values().find(LensSettings.APERTURE);
        return aperture == null
                ? job
                : job.with(
                        LensSettings.APERTURE, fetch(storage, aperture, folder).toString());
    }

    private Result render(Item item, Renderer renderer, Path scratch, File folder) {
        Pair pair = item.pair();
        Take take;
        try {
            take = take(pair, item.index(), folder);
        } catch (LensFxException failure) {
            return Result.failed(pair, item.target(), Message.from(failure), null);
        }
        Result outcome = renderer.render(
                pair,
                item.target(),
                take,
                () -> take(frames.first(), 0, folder),
                picture -> write(picture, new Path(item.target()), scratch));
        // Another executor's device may do better. On the last attempt, the picture costs only itself.
        if (outcome.cause().orElse(null) instanceof DeviceFailure failure
                && TaskContext.get().attemptNumber() + 1 < attempts) {
            throw failure;
        }
        // The user has never seen the local copies.
        String copies = Pattern.quote(folder + File.separator) + "\\d+.";
        return outcome.error()
                .map(error ->
                        Result.failed(pair, item.target(), error.edited(text -> text.replaceAll(copies, "")), null))
                .orElse(outcome);
    }

    private void write(Image picture, Path target, Path scratch) {
        byte[] content = Images.encode(picture, Format.extensionOf(target.getName()), job.writing());
        try {
            new Storage(configuration.value()).write(target, content, scratch);
        } catch (IOException failure) {
            throw new LensFxException("cannot write " + target + ": " + failure.getMessage(), failure);
        }
    }

    private Take take(Pair pair, int index, File folder) {
        Storage storage = new Storage(configuration.value());
        return Take.of(
                pair, file -> fetch(storage, file.location(), folder).toPath(), index, frames.count(), job.reading());
    }

    /** Under its own name, which may hint at a map's kind. Clients of object stores throw unchecked exceptions too. */
    private static File fetch(Storage storage, String location, File folder) {
        Path remote = new Path(location);
        try (InputStream content = storage.systemOf(remote).open(remote)) {
            File copy = new File(Files.createTempDirectory(folder.toPath(), "").toFile(), remote.getName());
            Files.copy(content, copy.toPath());
            return copy;
        } catch (IOException | RuntimeException | OutOfMemoryError failure) {
            String reason = failure instanceof IOException ? failure.getMessage() : failure.toString();
            throw new LensFxException("cannot read " + location + ": " + reason, failure);
        }
    }
}
