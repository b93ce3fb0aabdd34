package dev.lensfx.job;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** What a job decided for a picture or a video that it has written. */
public final class Summary {
    private final Path output;
    private final Map<String, String> notes;
    private final List<String> warnings;
    private final String line;

    Summary(Path output, Map<String, String> notes, List<String> warnings, String line) {
        this.output = output;
        this.notes = Collections.unmodifiableMap(notes);
        this.warnings = warnings;
        this.line = line;
    }

    /** The file that was written. */
    public Path output() {
        return output;
    }

    /** Such as the {@code depth}, the {@code focus}, the {@code radius} and the {@code device}, as text. */
    public Map<String, String> notes() {
        return notes;
    }

    /** What looked wrong but did not stop it. */
    public List<String> warnings() {
        return warnings;
    }

    /** The line that the command prints. */
    @Override
    public String toString() {
        return line;
    }
}
