package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.system.Text;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A text file that grows by whole lines. Nothing is buffered, so a killed process loses no line. */
record AppendOnlyFile(Path path) {
    /** The content; empty if the file is missing. */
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

    /** Appends all of the text or none of it, even on a full disk. Not thread-safe. */
    void append(String text) {
        long length = path.toFile().length();
        try {
            write(text, StandardOpenOption.APPEND);
        } catch (LensFxException failure) {
            if (Files.isRegularFile(path)) {
                try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
                    file.truncate(length);
                } catch (IOException alsoFailed) {
                    failure.addSuppressed(alsoFailed);
                }
            }
            throw failure;
        }
    }

    private void write(String text, StandardOpenOption mode) {
        try {
            Files.writeString(path, text, StandardOpenOption.CREATE, StandardOpenOption.WRITE, mode);
        } catch (IOException failure) {
            throw new LensFxException("cannot write " + path + ": " + Text.reason(failure), failure);
        }
    }
}
