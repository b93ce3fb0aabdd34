package dev.lensfx.studio;

import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.TemporaryFolder;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

/**
 * The files that a request may name, each by a number: those of the command line, and those that the page has sent.
 * Uploads lie in a private temporary folder, under their own names, since a name can say what a map holds.
 */
final class FileStore implements AutoCloseable {
    /** File systems allow 255. */
    private static final int LONGEST_NAME_BYTES = 240;

    private final StudioLimits limits;
    private final Path folder;
    private final AtomicInteger lastId = new AtomicInteger();

    /** By id, the least recently used first. */
    private final Map<String, Path> files = new LinkedHashMap<>(16, 0.75f, true);

    FileStore(StudioLimits limits) throws IOException {
        this.limits = limits;
        this.folder = Files.createTempDirectory("lensfx-studio");
    }

    /** Gives an id to a file of the command line. It is never deleted. */
    synchronized String register(Path file) {
        String id = Integer.toString(lastId.incrementAndGet());
        files.put(id, file);
        return id;
    }

    synchronized boolean has(String id) {
        return files.containsKey(id);
    }

    synchronized Path get(String id) {
        Path file = files.get(id);
        if (file == null) {
            throw new HttpError(410, "the studio no longer has one of these files; drop it onto the page again");
        }
        return file;
    }

    /** Stores an upload, and returns its id. */
    String store(String name, InputStream content) throws IOException {
        String id = Integer.toString(lastId.incrementAndGet());
        Path file = Files.createDirectory(folder.resolve(id)).resolve(safeName(name));
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)) {
            byte[] buffer = new byte[1 << 16];
            long total = 0;
            for (int read = content.read(buffer); read >= 0; read = content.read(buffer)) {
                total += read;
                if (total > limits.uploadBytes()) {
                    throw new HttpError(
                            413,
                            name + " is over the limit of " + limits.uploadBytes() / 1_000_000
                                    + " MB for uploads; name it on the command line");
                }
                out.write(buffer, 0, read);
            }
        } catch (IOException | HttpError failure) {
            discard(id);
            throw failure;
        }
        add(id, file);
        return id;
    }

    /** Deletes an upload. */
    synchronized void discard(String id) {
        files.remove(id);
        new TemporaryFolder(folder.resolve(id)).close();
    }

    /** Makes room by deleting the uploads that have gone unused for longest. */
    private synchronized void add(String id, Path file) {
        List<Map.Entry<String, Path>> uploads = files.entrySet().stream()
                .filter(entry -> entry.getValue().startsWith(folder))
                .map(entry -> Map.entry(entry.getKey(), entry.getValue()))
                .toList();
        long total = file.toFile().length();
        for (int index = uploads.size() - 1; index >= 0; index--) {
            total += uploads.get(index).getValue().toFile().length();
            if (total > limits.storedBytes()) {
                discard(uploads.get(index).getKey());
            }
        }
        files.put(id, file);
    }

    /** The text with each upload's path replaced by the name that the user knows. */
    String withOwnNames(String text) {
        return text.replaceAll(Pattern.quote(folder + File.separator) + "\\d+" + Pattern.quote(File.separator), "");
    }

    /** In the command line's words. The page turns each option's name into its own. */
    String worded(Message message) {
        return withOwnNames(message.to(Message.Audience.COMMAND_LINE));
    }

    private static String safeName(String name) {
        String own = name.replaceAll(File.separatorChar == '/' ? "[/\\x00]" : "[/\\\\:*?\"<>|\\p{Cntrl}]", "_");
        // Cut from the start, as the end has the extension and words such as "depth".
        while (own.getBytes(StandardCharsets.UTF_8).length > LONGEST_NAME_BYTES) {
            own = own.substring(own.offsetByCodePoints(0, 1));
        }
        return own.matches("\\.*") ? "photo" : own;
    }

    @Override
    public void close() {
        new TemporaryFolder(folder).close();
    }
}
