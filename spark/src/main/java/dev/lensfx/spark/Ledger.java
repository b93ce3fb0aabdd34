package dev.lensfx.spark;

import dev.lensfx.batch.State;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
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

    void record(List<String> lines) throws IOException {
        byte[] content = (String.join("\n", lines) + "\n").getBytes(StandardCharsets.ISO_8859_1);
        storage.write(Storage.below(scratch(), UUID.randomUUID() + ENDING), content, scratch());
    }

    /** Moves the tasks' lines into the folder's state file, and drops what killed tasks left half written. */
    State settle() throws IOException {
        FileSystem system = storage.systemOf(output);
        Path file = Storage.below(output, State.FILE_NAME);
        StringBuilder content =
                new StringBuilder(storage.isFile(file) ? text(file).strip() + "\n" : State.HEADER);
        State state = new State();
        state.load(file.toString(), content.toString());
        if (system.exists(scratch())) {
            for (FileStatus task :
                    system.listStatus(scratch(), path -> path.getName().endsWith(ENDING))) {
                content.append(text(task.getPath()));
            }
            state.load(file.toString(), content.toString());
            storage.write(file, content.toString().getBytes(StandardCharsets.ISO_8859_1), scratch());
            system.delete(scratch(), true);
        }
        return state;
    }

    private String text(Path file) throws IOException {
        return new String(storage.read(file), StandardCharsets.ISO_8859_1);
    }
}
