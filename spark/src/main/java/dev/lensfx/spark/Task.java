package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.batch.Entry;
import dev.lensfx.batch.Frames;
import dev.lensfx.batch.Outcome;
import dev.lensfx.batch.Pair;
import dev.lensfx.batch.Renderer;
import dev.lensfx.batch.Shot;
import dev.lensfx.batch.State;
import dev.lensfx.cli.Request;
import dev.lensfx.io.Format;
import dev.lensfx.io.Images;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.util.SerializableConfiguration;

/** Renders some pictures on an executor, from local copies of their files. */
record Task(List<String> words, Frames frames, String output, SerializableConfiguration configuration)
        implements FlatMapFunction<Iterator<Task.Item>, Outcome> {
    /** A pair and its place in the whole batch. */
    record Item(Pair pair, int index) implements Serializable {}

    @Override
    public Iterator<Outcome> call(Iterator<Item> items) throws IOException {
        Storage storage = new Storage(configuration.value());
        Ledger ledger = new Ledger(storage, new Path(output));
        File folder = Files.createTempDirectory("lensfx").toFile();
        try {
            Request request = withLocalAperture(Request.parse(words.toArray(String[]::new)), storage, folder);
            Renderer renderer = new Renderer(request.job(), ExecutorDevice.of(request), request.type());
            List<Outcome> outcomes = new ArrayList<>();
            List<String> finished = new ArrayList<>();
            while (items.hasNext()) {
                Item item = items.next();
                Outcome outcome = render(item, request, renderer, ledger, folder);
                if (outcome.status() == Outcome.Status.DONE) {
                    finished.add(State.line(
                            frames.settingsAt(item.index()), item.pair(), storage.stamp(new Path(outcome.output()))));
                }
                outcomes.add(outcome);
                FileUtil.fullyDeleteContents(folder);
            }
            ledger.record(finished);
            return outcomes.iterator();
        } finally {
            FileUtil.fullyDelete(folder);
        }
    }

    static Request withLocalAperture(Request request, Storage storage, File folder) throws IOException {
        String aperture = request.option("aperture");
        return aperture == null
                ? request
                : request.with("aperture", fetch(storage, aperture, folder).toString());
    }

    private Outcome render(Item item, Request request, Renderer renderer, Ledger ledger, File folder) {
        Pair pair = item.pair();
        Path target = Storage.below(ledger.output(), pair.output());
        try {
            Shot shot = shot(item, request, ledger.storage(), folder);
            Outcome outcome = renderer.render(
                    pair,
                    target.toString(),
                    shot,
                    () -> shot(new Item(frames.first(), 0), request, ledger.storage(), folder),
                    picture -> {
                        try {
                            ledger.storage()
                                    .write(
                                            target,
                                            Images.encode(
                                                    picture, Format.extensionOf(target.getName()), request.writing()),
                                            ledger.scratch());
                        } catch (IOException failure) {
                            throw new LensFxException("cannot write " + target + ": " + failure.getMessage(), failure);
                        }
                    });
            // The user has never seen the local copies.
            return outcome.error()
                    .map(error -> Outcome.failed(
                            pair,
                            target.toString(),
                            error.replaceAll(Pattern.quote(folder + File.separator) + "\\d+.", ""),
                            null))
                    .orElse(outcome);
        } catch (LensFxException failure) {
            return Outcome.failed(pair, target.toString(), String.valueOf(failure.getMessage()), null);
        }
    }

    private Shot shot(Item item, Request request, Storage storage, File folder) {
        Entry map = item.pair().map();
        return new Shot(
                fetch(storage, item.pair().picture().location(), folder).toPath(),
                map == null ? null : fetch(storage, map.location(), folder).toPath(),
                item.index(),
                frames.count(),
                request.reading());
    }

    /** Under its own name, which may hint at a map's kind. */
    private static File fetch(Storage storage, String location, File folder) {
        try {
            Path remote = new Path(location);
            return Files.write(
                            Files.createTempDirectory(folder.toPath(), "").resolve(remote.getName()),
                            storage.read(remote))
                    .toFile();
        } catch (IOException failure) {
            throw new LensFxException("cannot read " + location + ": " + failure.getMessage(), failure);
        }
    }
}
