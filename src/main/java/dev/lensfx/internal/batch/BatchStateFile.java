package dev.lensfx.internal.batch;

import dev.lensfx.internal.system.AtomicFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** The state file of a local output folder. It is created or migrated only when the first line is added. */
final class BatchStateFile {
    private final AppendOnlyFile file;
    private final BatchState state;
    private boolean headerWritten;

    BatchStateFile(Path folder) {
        this.file = new AppendOnlyFile(folder.resolve(BatchState.FILE_NAME));
        this.state = new BatchState(migrate(file.read()));
    }

    private String migrate(String stored) {
        return OldStates.migrated(file.path().toString(), stored, LocalFiles.stamp(file.path()));
    }

    /** The state as it was when this run began. */
    BatchState state() {
        return state;
    }

    synchronized void add(String lines) {
        if (!headerWritten) {
            // Another process may be writing to the same folder. So read the file again, and replace it only if
            // appending is not enough.
            String stored = file.read();
            String migrated = migrate(stored);
            if (migrated.startsWith(stored)) {
                file.append(migrated.substring(stored.length()));
            } else {
                AtomicFile.replace(file.path(), migrated.getBytes(StandardCharsets.ISO_8859_1));
            }
            headerWritten = true;
        }
        file.append(lines);
    }
}
