package dev.lensfx.spark;

import dev.lensfx.internal.batch.BatchState;
import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.OldStates;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.Path;

/**
 * An output folder's state on a cluster. Not every file system can append, so each task writes its lines to a segment
 * file of its own, and the driver merges them.
 */
record SharedBatchState(HadoopStorage storage, Path output) {
    private static final String SEGMENT_SUFFIX = ".state";

    /** The folder for the tasks' segments, and for outputs while they are being written. */
    Path scratch() {
        return HadoopStorage.below(output, ".lensfx-tasks");
    }

    /** Writes the lines to a new segment, and returns its path. */
    Path writeSegment(String lines) throws IOException {
        Path segment = HadoopStorage.below(scratch(), UUID.randomUUID() + SEGMENT_SUFFIX);
        storage.write(segment, lines.getBytes(StandardCharsets.ISO_8859_1), scratch());
        return segment;
    }

    /** The state file together with all segments. */
    BatchState read() throws IOException {
        return new BatchState(joined());
    }

    /** Merges the segments into the state file, and deletes the partial files that killed tasks have left. */
    void merge() throws IOException {
        if (storage.isFolder(scratch())) {
            String content = joined();
            // Not every file system replaces a file atomically. This copy keeps the state if the driver dies meanwhile.
            writeSegment(content);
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
        OldStates.migrated(file().toString(), stamp.isEmpty() ? "" : text(file()), stamp)
                .lines()
                .forEach(lines::add);
        for (FileEntry segment : storage.filesIn(scratch()).values()) {
            if (segment.name().endsWith(SEGMENT_SUFFIX)) {
                try {
                    text(new Path(segment.location())).lines().forEach(lines::add);
                } catch (FileNotFoundException replaced) {
                    // An attempt that Spark has abandoned is still running, and has replaced its segment. List them
                    // again.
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
