package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** This machine's files, for an output that is a folder or else one file. */
public record LocalStore(Path output, boolean oneFile) implements BatchStore {
    @Override
    public String canonical(String location) {
        return LocalFiles.canonical(location);
    }

    @Override
    public List<FileEntry> filesIn(String folder) {
        return LocalFiles.filesIn(Path.of(folder));
    }

    @Override
    public NamedMaps maps(@Nullable String location) {
        if (location == null) {
            return NamedMaps.NONE;
        }
        InputSpec spec = InputSpec.of(location);
        if (!spec.isPattern() && !Files.exists(spec.path())) {
            throw new LensFxException("cannot read " + spec + ": no such file or folder");
        }
        return new NamedMaps(
                spec.isSeveral() ? MapMode.EACH : MapMode.SHARED, LocalFiles.list(spec, output, unread -> {}));
    }

    Path outputFile(String name) {
        return oneFile ? output : output.resolve(name);
    }

    @Override
    public String outputOf(String name) {
        return outputFile(name).toString();
    }

    @Override
    public BatchState state() {
        return new BatchStateFile(output).state();
    }
}
