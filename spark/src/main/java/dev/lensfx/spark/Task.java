package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.effect.KernelSet;
import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.Booking;
import dev.lensfx.internal.batch.Devices;
import dev.lensfx.internal.batch.Frames;
import dev.lensfx.internal.batch.Past;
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

    /** A pair, its place in the whole batch, and its output's location, stamp and past. */
    record Item(Pair pair, int index, String target, String stamp, Past past) implements Serializable {}

    record Ended(int index, Result outcome) implements Serializable {}

    void run(Iterator<Item> items, Consumer<Ended> results) throws IOException {
        Storage storage = new Storage(configuration.value());
        Ledger ledger = new Ledger(storage, new Path(output));
        Path scratch = oneFile ? ledger.output().getParent() : ledger.scratch();
        File folder = Files.createTempDirectory("lensfx").toFile();
        Page page = new Page(ledger);
        Map<String, String> checksums = new HashMap<>();
        try {
            Work work = withLocalModel(withLocalAperture(job, storage, folder), storage)
                    .work(Downloads.SILENT);
            Devices devices = job.usesDevice() ? ExecutorDevice.of(device, kernels) : Devices.of(List.of());
            Renderer renderer = new Renderer(work, devices, job.type());
            while (items.hasNext()) {
                Item item = items.next();
                Copies copies = new Copies(storage, folder, checksums);
                Result outcome = resultOf(item, renderer, copies, page, scratch);
                results.accept(new Ended(item.index(), outcome));
                FileUtil.fullyDeleteContents(folder);
            }
        } finally {
            FileUtil.fullyDelete(folder);
            page.save();
        }
    }

    /** Whether the other frames of a sequence can follow this one. */
    boolean canLead(Pair pair) throws IOException {
        File folder = Files.createTempDirectory("lensfx").toFile();
        try {
            return Frames.canLead(
                    () -> take(pair, 0, new Copies(new Storage(configuration.value()), folder, new HashMap<>())));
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
                folder + "\0" + model + "\0" + storage.stamp(new Path(model)),
                key -> Copies.fetch(storage, model, folder));
        return job.with(DepthChoices.MODEL, copy.toString());
    }

    static JobSpec withLocalAperture(JobSpec job, Storage storage, File folder) {
        String aperture = job.values().find(LensSettings.APERTURE);
        return aperture == null
                ? job
                : job.with(
                        LensSettings.APERTURE,
                        Copies.fetch(storage, aperture, folder).toString());
    }

    private Result resultOf(Item item, Renderer renderer, Copies copies, Page page, Path scratch) {
        Pair pair = item.pair();
        Path target = new Path(item.target());
        Result outcome;
        try {
            Booking booking = oneFile ? null : book(item, copies, page);
            Optional<Result> reviewed = booking == null || !item.past().needsReview()
                    ? Optional.empty()
                    : booking.review(
                            item.past(), item.target(), copies.of(item.target()).toPath(), item.stamp(), job.reading());
            if (reviewed.isPresent()) {
                return reviewed.get();
            }
            outcome = renderer.render(
                    pair,
                    item.target(),
                    take(pair, item.index(), copies),
                    () -> take(frames.first(), 0, copies),
                    picture -> write(picture, target, scratch, booking, page));
        } catch (LensFxException failure) {
            return Result.failed(pair, item.target(), Message.from(failure), null);
        }
        // Another executor's device may do better. On the last attempt, the picture costs only itself.
        if (outcome.cause().orElse(null) instanceof DeviceFailure failure
                && TaskContext.get().attemptNumber() + 1 < attempts) {
            throw failure;
        }
        return outcome.error()
                .map(error -> Result.failed(pair, item.target(), error.edited(copies::hidden), null))
                .orElse(outcome);
    }

    private Booking book(Item item, Copies copies, Page page) {
        Path source = new Path(item.pair().picture().location());
        boolean beside = Destination.placeOf(source.getParent().toString())
                .equals(Destination.placeOf(new Path(item.target()).getParent().toString()));
        return new Booking(frames, item.index(), item.pair(), beside, copies::checksum, page::add);
    }

    private void write(Image picture, Path target, Path scratch, @Nullable Booking booking, Page page) {
        byte[] content = Images.encode(picture, Format.extensionOf(target.getName()), job.writing());
        Storage storage = new Storage(configuration.value());
        try {
            if (booking != null) {
                booking.begin(content);
                page.save();
            }
            storage.write(target, content, scratch);
            if (booking != null) {
                booking.end(storage.stamp(target));
            }
        } catch (IOException failure) {
            throw new LensFxException("cannot write " + target + ": " + failure.getMessage(), failure);
        }
    }

    private Take take(Pair pair, int index, Copies copies) {
        return Take.of(pair, file -> copies.of(file.location()).toPath(), index, frames.count(), job.reading());
    }
}
