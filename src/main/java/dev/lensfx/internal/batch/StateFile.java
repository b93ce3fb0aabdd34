package dev.lensfx.internal.batch;

import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.system.AtomicFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The state of a local output folder. The file is made, or migrated, only when there is something to add. */
final class StateFile {
    private final LineFile file;
    private final State state;
    private @Nullable String unwritten;

    StateFile(Path folder) {
        this.file = new LineFile(folder.resolve(State.FILE_NAME));
        String stored = file.read();
        String current = State.current(file.path().toString(), stored, LocalFiles.stamp(file.path()));
        this.state = new State(current);
        this.unwritten = current.equals(stored) ? null : current;
    }

    /** As it was when this run began. */
    State state() {
        return state;
    }

    synchronized void add(String lines) {
        if (unwritten != null) {
            AtomicFile.replace(file.path(), unwritten.getBytes(StandardCharsets.ISO_8859_1));
            unwritten = null;
        }
        file.append(lines);
    }
}
