package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.batch.Entry;
import dev.lensfx.batch.Frames;
import dev.lensfx.batch.Outcome;
import dev.lensfx.batch.Pair;
import dev.lensfx.batch.Renderer;
import dev.lensfx.batch.Shot;
import dev.lensfx.cli.Request;
import dev.lensfx.image.Image;
import dev.lensfx.io.Format;
import dev.lensfx.io.Images;
import dev.lensfx.opencl.DeviceFailure;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.util.SerializableConfiguration;

/**
 * Renders some pictures on an executor, from local copies of their files.
 *
 * @param oneFile whether {@code output} is a picture, and not a folder with a state
 * @param attempts how often Spark tries a task
 */
record Task(
        List<String> words,
        Frames frames,
        String output,
        boolean oneFile,
        int attempts,
        SerializableConfiguration configuration)
        implements Serializable {
    /** A pair, its place in the whole batch, and its output's location. */
    record Item(Pair pair, int index, String target) implements Serializable {}

    record Result(int index, Outcome outcome) implements Serializable {}

    void run(Iterator<Item> items, Consumer<Result> results) throws IOException {
        Storage storage = new Storage(configuration.value());
        Ledger ledger = new Ledger(storage, new Path(output));
        Path scratch = oneFile ? ledger.output().getParent() : ledger.scratch();
        File folder = Files.createTempDirectory("lensfx").toFile();
        StringBuilder finished = new StringBuilder();
        try {
            Request request = withLocalAperture(request(), storage, folder);
            Renderer renderer = new Renderer(request.job(), ExecutorDevice.of(request), request.type());
            while (items.hasNext()) {
                Item item = items.next();
                Outcome outcome = render(item, request, renderer, scratch, folder);
                if (outcome.status() == Outcome.Status.DONE) {
                    Path target = new Path(item.target());
                    Path source = new Path(item.pair().picture().location());
                    boolean beside = Destination.placeOf(source.getParent().toString())
                            .equals(Destination.placeOf(target.getParent().toString()));
                    finished.append(frames.stateLines(item.index(), item.pair(), storage.stamp(target), beside));
                }
                results.accept(new Result(item.index(), outcome));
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
            return Frames.canLead(() -> shot(pair, 0, request(), folder));
        } finally {
            FileUtil.fullyDelete(folder);
        }
    }

    private Request request() {
        return Request.parse(words.toArray(String[]::new));
    }

    static Request withLocalAperture(Request request, Storage storage, File folder) throws IOException {
        String aperture = request.option("aperture");
        return aperture == null
                ? request
                : request.with("aperture", fetch(storage, aperture, folder).toString());
    }

    private Outcome render(Item item, Request request, Renderer renderer, Path scratch, File folder) {
        Pair pair = item.pair();
        Shot shot;
        try {
            shot = shot(pair, item.index(), request, folder);
        } catch (LensFxException failure) {
            return Outcome.failed(pair, item.target(), String.valueOf(failure.getMessage()), null);
        }
        Outcome outcome = renderer.render(
                pair,
                item.target(),
                shot,
                () -> shot(frames.first(), 0, request, folder),
                picture -> write(picture, new Path(item.target()), request, scratch));
        // Another executor's device may do better. On the last attempt, the picture costs only itself.
        if (outcome.cause().orElse(null) instanceof DeviceFailure failure
                && TaskContext.get().attemptNumber() + 1 < attempts) {
            throw failure;
        }
        // The user has never seen the local copies.
        String copies = Pattern.quote(folder + File.separator) + "\\d+.";
        return outcome.error()
                .map(error -> Outcome.failed(pair, item.target(), error.replaceAll(copies, ""), null))
                .orElse(outcome);
    }

    private void write(Image picture, Path target, Request request, Path scratch) {
        byte[] content = Images.encode(picture, Format.extensionOf(target.getName()), request.writing());
        try {
            new Storage(configuration.value()).write(target, content, scratch);
        } catch (IOException failure) {
            throw new LensFxException("cannot write " + target + ": " + failure.getMessage(), failure);
        }
    }

    private Shot shot(Pair pair, int index, Request request, File folder) {
        Storage storage = new Storage(configuration.value());
        Entry map = pair.map();
        return new Shot(
                fetch(storage, pair.picture().location(), folder).toPath(),
                map == null ? null : fetch(storage, map.location(), folder).toPath(),
                index,
                frames.count(),
                request.reading());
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
