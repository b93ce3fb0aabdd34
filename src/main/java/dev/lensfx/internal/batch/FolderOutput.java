package dev.lensfx.internal.batch;

import dev.lensfx.internal.system.Checksum;
import dev.lensfx.internal.system.ProcessingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A video that is written into a folder, under a name that the user has not typed. The folder's state guards it. */
public final class FolderOutput {
    /** A video is always rendered anew, so its record needs no recipe. */
    private static final String NO_RECIPE = "0".repeat(32);

    private final Path file;
    private final String name;
    private final BatchStateFile stateFile;

    public FolderOutput(Path folder, String name) {
        this.file = folder.resolve(name);
        this.name = name;
        this.stateFile = new BatchStateFile(folder);
    }

    /** Throws if the file exists, unless it is as lensfx wrote it. */
    public void checkReplaceable() {
        if (Files.exists(file)) {
            List<OutputRecord> written = stateFile.state().written(name);
            String content = written.isEmpty() ? "" : Checksum.of(file).orElse("");
            if (written.stream().noneMatch(recorded -> recorded.content().equals(content))) {
                throw new ProcessingException(ResumeEntry.foreign(file.toString()));
            }
        }
    }

    /** Call it once the file is written. */
    public void record() {
        Checksum.of(file)
                .ifPresent(content ->
                        stateFile.add(BatchState.line(name, new OutputRecord(content, content, NO_RECIPE)) + "\n"));
    }
}
