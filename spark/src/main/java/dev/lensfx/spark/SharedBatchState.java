package dev.lensfx.spark;

import dev.lensfx.internal.batch.BatchState;
import dev.lensfx.internal.pairing.FileEntry;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.Path;

/**
 * An output folder's state. Not every file system can append, so each task leaves a file, and the driver joins them.
 */
record SharedBatchState(HadoopStorage storage, Path output) {
    private static final String ENDING = ".state";

    /** Holds the tasks' state files, and outputs while they are written. */
    Path scratch() {
        return HadoopStorage.below(output, ".lensfx-tasks");
    }

    /** Returns the new file. */
    Path record(String lines) throws IOException {
        Path page = HadoopStorage.below(scratch(), UUID.randomUUID() + ENDING);
        storage.write(page, lines.getBytes(StandardCharsets.ISO_8859_1), scratch());
        return page;
    }

    /** All that is finished, by earlier runs and by this one's tasks. */
    BatchState read() throws IOException {
        return new BatchState(joined());
    }

    /** Moves the tasks' lines into the folder's state file, and drops what killed tasks left half written. */
    void settle() throws IOException {
        if (storage.isFolder(scratch())) {
            String content = joined();
            // Not every file system replaces a file in one step, and this copy outlives a crash in between.
            record(content);
            storage.write(file(), content.getBytes(StandardCharsets.ISO_8859_1), scratch());
            storage.systemOf(output).delete(scratch(), true);
        }
    }

    private Path file() {
        return HadoopStorage.below(output, BatchState.FILE_NAME);
    }

    private String joined() throws IOException {
        Set<String> lines = new LinkedHashSet<>();
        String stamp = storage.stamp(file());
        BatchState.current(file().toString(), stamp.isEmpty() ? "" : text(file()), stamp)
                .lines()
                .forEach(lines::add);
        for (FileEntry task : storage.filesIn(scratch()).values()) {
            if (task.name().endsWith(ENDING)) {
                try {
                    text(new Path(task.location())).lines().forEach(lines::add);
                } catch (FileNotFoundException replaced) {
                    // An attempt that Spark has given up may still be running.
                    return joined();
                }
            }
        }
        lines.remove("");
        return String.join("\n", lines) + "\n";
    }

    private String text(Path file) throws IOException {
        return new String(storage.read(file), StandardCharsets.ISO_8859_1);
    }
}
