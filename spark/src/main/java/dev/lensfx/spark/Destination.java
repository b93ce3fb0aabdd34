package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.batch.Plan;
import dev.lensfx.internal.batch.State;
import dev.lensfx.internal.pairing.Entry;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.pairing.Names;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/** The driver's view of the output, which is a folder or else one file. */
final class Destination implements Plan.Store {
    private final Storage storage;
    private final Path output;
    private final boolean oneFile;
    private final Map<Path, Map<String, Entry>> listed = new HashMap<>();

    Destination(Storage storage, Path output, boolean oneFile) {
        this.storage = storage;
        this.output = output;
        this.oneFile = oneFile;
    }

    /** Only the local file system has links that give a file two names. */
    static String placeOf(String location) {
        return location.startsWith("file:") ? LocalFiles.place(location.substring("file:".length())) : location;
    }

    @Override
    public String place(String location) {
        return placeOf(location);
    }

    @Override
    public List<Entry> filesIn(String folder) {
        try {
            return storage.filesIn(new Path(folder)).values().stream()
                    .filter(file -> Names.hasKnownExtension(file.name()) && !Names.isClutter(file.name()))
                    .toList();
        } catch (IOException unlisted) {
            return List.of();
        }
    }

    @Override
    public String outputOf(String name) {
        return (oneFile ? output : Storage.below(output, name)).toString();
    }

    @Override
    public State state() {
        try {
            return oneFile ? new State("") : new Ledger(storage, output).read();
        } catch (IOException failure) {
            throw new LensFxException("cannot read the state of " + output + ": " + failure.getMessage(), failure);
        }
    }

    /** Empty for a missing output. Each folder is listed once, since a call for each file is slow on object stores. */
    String stampOf(String name) {
        Path file = Storage.below(output, name);
        Entry found = listed.computeIfAbsent(file.getParent(), this::list).get(file.getName());
        return found == null ? "" : found.stamp();
    }

    private Map<String, Entry> list(Path folder) {
        try {
            return storage.filesIn(folder);
        } catch (IOException failure) {
            throw new LensFxException("cannot read " + folder + ": " + failure.getMessage(), failure);
        }
    }
}
