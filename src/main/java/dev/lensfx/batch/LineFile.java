package dev.lensfx.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.Text;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A file that grows a line at a time, with nothing held back in a buffer that a killed process would lose. */
record LineFile(Path path) {
    /** Empty if it is missing. */
    String read() {
        try {
            return Files.exists(path) ? Files.readString(path, StandardCharsets.ISO_8859_1) : "";
        } catch (IOException failure) {
            throw new LensFxException("cannot read " + path + ": " + Text.reason(failure), failure);
        }
    }

    void clear() {
        write("", StandardOpenOption.TRUNCATE_EXISTING);
    }

    void append(String text) {
        write(text, StandardOpenOption.APPEND);
    }

    private void write(String text, StandardOpenOption mode) {
        try {
            Files.writeString(path, text, StandardOpenOption.CREATE, StandardOpenOption.WRITE, mode);
        } catch (IOException failure) {
            throw new LensFxException("cannot write " + path + ": " + Text.reason(failure), failure);
        }
    }
}
