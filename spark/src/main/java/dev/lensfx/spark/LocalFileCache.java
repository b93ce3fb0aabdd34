package dev.lensfx.spark;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.system.Checksum;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/** Local copies of the files that one picture needs, each fetched once. */
final class LocalFileCache {
    private final HadoopStorage storage;
    private final File folder;
    private final Map<String, String> checksums;
    private final Map<String, File> fetched = new HashMap<>();

    /** {@code checksums} outlives the copies, so that a sequence's first frame is not fetched for each picture. */
    LocalFileCache(HadoopStorage storage, File folder, Map<String, String> checksums) {
        this.storage = storage;
        this.folder = folder;
        this.checksums = checksums;
    }

    File of(String location) {
        return fetched.computeIfAbsent(location, absent -> fetch(storage, location, folder));
    }

    String checksum(FileEntry file) {
        return checksums.computeIfAbsent(
                file.location(), location -> Checksum.of(of(location).toPath()).orElse(file.stamp()));
    }

    /** Removes the temporary folders from a message, since the user knows nothing of them. */
    String withoutLocalFolders(String message) {
        return message.replaceAll(Pattern.quote(folder + File.separator) + "\\d+.", "");
    }

    /**
     * Copies a file and keeps its name, which may say what kind of map it is. Unchecked exceptions are caught too,
     * since the clients of object stores throw them.
     */
    static File fetch(HadoopStorage storage, String location, File folder) {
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
