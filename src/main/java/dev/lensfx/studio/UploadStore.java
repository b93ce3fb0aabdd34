package dev.lensfx.studio;

import dev.lensfx.internal.system.Log;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The files that the page has sent, in a private temporary folder. Each keeps its name, which may say what it holds.
 */
final class UploadStore implements AutoCloseable {
    static final int MOST_MEGABYTES = 500;
    private static final int LONGEST_NAME = 60;

    private final long mostBytes;
    private final Path folder;
    private final AtomicInteger count = new AtomicInteger();

    UploadStore(long mostBytes) throws IOException {
        this.mostBytes = mostBytes;
        this.folder = Files.createTempDirectory("lensfx-studio");
    }

    Path store(String name, InputStream content) throws IOException {
        String own = name.replaceAll(File.separatorChar == '/' ? "[/\\x00]" : "[/\\\\:*?\"<>|\\p{Cntrl}]", "_");
        // File systems end at 255 bytes, and the end of a name says most.
        while (own.getBytes(StandardCharsets.UTF_8).length > 4 * LONGEST_NAME) {
            own = own.substring(own.offsetByCodePoints(0, 1));
        }
        Path file =
                folder.resolve(Integer.toString(count.incrementAndGet())).resolve(own.matches("\\.*") ? "photo" : own);
        Files.createDirectory(file.resolveSibling(""));
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)) {
            byte[] buffer = new byte[1 << 16];
            long total = 0;
            for (int read = content.read(buffer); read >= 0; read = content.read(buffer)) {
                total += read;
                if (total > mostBytes) {
                    throw new HttpError(
                            413,
                            name + " is over the limit of " + mostBytes / 1_000_000
                                    + " MB for uploads; name it on the command line");
                }
                out.write(buffer, 0, read);
            }
        } catch (IOException | HttpError failure) {
            discard(file.toString());
            throw failure;
        }
        return file;
    }

    /** Deletes it if it is an upload. */
    void discard(@Nullable String file) {
        if (file != null && Path.of(file).startsWith(folder)) {
            delete(Path.of(file).resolveSibling("").toFile());
        }
    }

    /** A text in which each upload has the name that the user knows. */
    String withOwnNames(String text) {
        return text.replaceAll(Pattern.quote(folder + File.separator) + "\\d+" + Pattern.quote(File.separator), "");
    }

    private static void delete(File file) {
        for (File child : Objects.requireNonNullElse(file.listFiles(), new File[0])) {
            delete(child);
        }
        if (!file.delete()) {
            Log.debug(UploadStore.class, "Cannot delete " + file, null);
        }
    }

    @Override
    public void close() {
        delete(folder.toFile());
    }
}
