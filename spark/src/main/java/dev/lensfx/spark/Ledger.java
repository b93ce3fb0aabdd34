package dev.lensfx.spark;

import dev.lensfx.internal.batch.State;
import dev.lensfx.internal.pairing.Entry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.Path;

/**
 * An output folder's state. Not every file system can append, so each task leaves a file, and the driver joins them.
 */
record Ledger(Storage storage, Path output) {
    private static final String ENDING = ".state";

    /** Holds the tasks' state files, and outputs while they are written. */
    Path scratch() {
        return Storage.below(output, ".lensfx-tasks");
    }

    void record(String lines) throws IOException {
        storage.write(
                Storage.below(scratch(), UUID.randomUUID() + ENDING),
                lines.getBytes(StandardCharsets.ISO_8859_1),
                scratch());
    }

    /** All that is finished, by earlier runs and by this one's tasks. */
    State read() throws IOException {
        State state = new State();
        state.load(file().toString(), joined());
        return state;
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
        return Storage.below(output, State.FILE_NAME);
    }

    private String joined() throws IOException {
        Set<String> lines = new LinkedHashSet<>();
        (storage.isFile(file()) ? text(file()) : State.HEADER).lines().forEach(lines::add);
        for (Entry task : storage.filesIn(scratch()).values()) {
            if (task.name().endsWith(ENDING)) {
                text(new Path(task.location())).lines().forEach(lines::add);
            }
        }
        lines.remove("");
        return String.join("\n", lines) + "\n";
    }

    private String text(Path file) throws IOException {
        return new String(storage.read(file), StandardCharsets.ISO_8859_1);
    }
}
