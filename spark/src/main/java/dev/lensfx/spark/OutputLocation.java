package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.batch.BatchState;
import dev.lensfx.internal.batch.BatchStore;
import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.FileNames;
import dev.lensfx.internal.batch.LocalFiles;
import dev.lensfx.internal.batch.MapMode;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The driver's view of the output, which is a folder or else one file. */
final class OutputLocation implements BatchStore {
    private final HadoopStorage storage;
    private final Path output;
    private final boolean oneFile;
    private final Map<Path, Map<String, FileEntry>> listed = new HashMap<>();

    OutputLocation(HadoopStorage storage, Path output, boolean oneFile) {
        this.storage = storage;
        this.output = output;
        this.oneFile = oneFile;
    }

    /** The canonical location. Only the local file system has links, which give one file two paths. */
    static String canonicalOf(String location) {
        return location.startsWith("file:") ? LocalFiles.canonical(location.substring("file:".length())) : location;
    }

    @Override
    public String canonical(String location) {
        return canonicalOf(location);
    }

    @Override
    public List<FileEntry> filesIn(String folder) {
        try {
            return storage.filesIn(new Path(folder)).values().stream()
                    .filter(file ->
                            FileNames.hasKnownExtension(file.name()) && !FileNames.isHiddenOrSystemFile(file.name()))
                    .toList();
        } catch (IOException unlisted) {
            return List.of();
        }
    }

    @Override
    public NamedMaps maps(@Nullable String location) {
        if (location == null) {
            return NamedMaps.NONE;
        }
        try {
            Path path = storage.qualified(location);
            MapMode mode = storage.isFile(path) ? MapMode.SHARED : MapMode.EACH;
            return new NamedMaps(mode, storage.list(path, output, file -> {}));
        } catch (IOException failure) {
            throw new LensFxException(String.valueOf(failure.getMessage()), failure);
        }
    }

    @Override
    public String outputOf(String name) {
        return (oneFile ? output : HadoopStorage.below(output, name)).toString();
    }

    @Override
    public BatchState state() {
        try {
            return oneFile ? new BatchState("") : new SharedBatchState(storage, output).read();
        } catch (IOException failure) {
            throw new LensFxException("cannot read the state of " + output + ": " + failure.getMessage(), failure);
        }
    }

    /** Empty for a missing output. Each folder is listed once, since a call for each file is slow on object stores. */
    String stampOf(String name) {
        Path file = HadoopStorage.below(output, name);
        FileEntry found = listed.computeIfAbsent(file.getParent(), this::list).get(file.getName());
        return found == null ? "" : found.stamp();
    }

    private Map<String, FileEntry> list(Path folder) {
        try {
            return storage.filesIn(folder);
        } catch (IOException failure) {
            throw new LensFxException("cannot read " + folder + ": " + failure.getMessage(), failure);
        }
    }
}
