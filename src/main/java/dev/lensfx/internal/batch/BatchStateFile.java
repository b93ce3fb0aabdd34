package dev.lensfx.internal.batch;

import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.system.AtomicFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** The state of a local output folder. The file is made, or migrated, only when there is something to add. */
final class BatchStateFile {
    private final AppendOnlyFile file;
    private final BatchState state;
    private boolean prepared;

    BatchStateFile(Path folder) {
        this.file = new AppendOnlyFile(folder.resolve(BatchState.FILE_NAME));
        this.state = new BatchState(current(file.read()));
    }

    private String current(String stored) {
        return BatchState.current(file.path().toString(), stored, LocalFiles.stamp(file.path()));
    }

    /** As it was when this run began. */
    BatchState state() {
        return state;
    }

    synchronized void add(String lines) {
        if (!prepared) {
            // Read again, and appended to if that will do: another process may be writing into the same folder.
            String stored = file.read();
            String current = current(stored);
            if (current.startsWith(stored)) {
                file.append(current.substring(stored.length()));
            } else {
                AtomicFile.replace(file.path(), current.getBytes(StandardCharsets.ISO_8859_1));
            }
            prepared = true;
        }
        file.append(lines);
    }
}
