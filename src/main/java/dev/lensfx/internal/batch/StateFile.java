package dev.lensfx.internal.batch;

import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.system.AtomicFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** The state of a local output folder. The file is made, or migrated, only when there is something to add. */
final class StateFile {
    private final LineFile file;
    private final State state;
    private boolean prepared;

    StateFile(Path folder) {
        this.file = new LineFile(folder.resolve(State.FILE_NAME));
        this.state = new State(current(file.read()));
    }

    private String current(String stored) {
        return State.current(file.path().toString(), stored, LocalFiles.stamp(file.path()));
    }

    /** As it was when this run began. */
    State state() {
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
