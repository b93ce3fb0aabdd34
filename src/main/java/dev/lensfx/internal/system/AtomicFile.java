package dev.lensfx.internal.system;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.text.Text;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a file whole or not at all: under a hidden name first, then renamed. */
public final class AtomicFile {
    /** Java has no error codes, only the system's words. */
    private static final Pattern NO_SPACE = Pattern.compile("No space left|quota exceeded|not enough space on");

    /** Held while a partial file appears or is renamed. */
    private static final Lock GATE = new ReentrantLock();

    private static final Set<Path> PARTIAL = ConcurrentHashMap.newKeySet();
    private static final AtomicBoolean HOOKED = new AtomicBoolean();

    private AtomicFile() {}

    public static void write(Path target, InputStream content) throws IOException {
        // Not derived from the target's name, which may be as long as a name can be.
        Path partial =
                target.resolveSibling(".lensfx-" + ProcessHandle.current().pid() + "-"
                        + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
        PARTIAL.add(partial);
        try {
            try (OutputStream out = create(partial)) {
                content.transferTo(out);
            }
            rename(partial, target);
        } catch (IOException failure) {
            // The system's words may be in another language. Once the partial file is gone, there is room again.
            File file = partial.toFile();
            throw file.getTotalSpace() > 0 && file.getUsableSpace() == 0
                    ? new IOException("No space left on device", failure)
                    : failure;
        } finally {
            Files.deleteIfExists(partial);
            PARTIAL.remove(partial);
        }
    }

    /** Writes the file that a link leads to, and names the target in a failure. */
    public static void replace(Path target, byte[] content) {
        try {
            write(Files.exists(target) ? target.toRealPath() : target, new ByteArrayInputStream(content));
        } catch (IOException failure) {
            throw new LensFxException("cannot write " + target + ": " + Text.reason(failure), failure);
        }
    }

    private static OutputStream create(Path partial) throws IOException {
        GATE.lock();
        try {
            return Files.newOutputStream(partial, StandardOpenOption.CREATE_NEW);
        } finally {
            GATE.unlock();
        }
    }

    private static void rename(Path partial, Path target) throws IOException {
        GATE.lock();
        try {
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            GATE.unlock();
        }
    }

    /** Whether a full disk or a quota is behind a failure. */
    public static boolean isDiskFull(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof IOException io
                    && NO_SPACE.matcher(Text.reason(io)).find()) {
                return true;
            }
        }
        return false;
    }

    /** Has Ctrl-C delete the partial files. Not for a host program, whose own shutdown hooks may still write. */
    public static void abandonOnExit() {
        if (!HOOKED.getAndSet(true)) {
            Runtime.getRuntime().addShutdownHook(new Thread(AtomicFile::abandon, "lensfx-exit"));
        }
    }

    /** Keeps the gate shut, since the other threads run on until the process halts. */
    private static void abandon() {
        GATE.lock();
        PARTIAL.forEach(partial -> partial.toFile().delete());
    }

    /** Deletes what processes that were killed while writing have left in a folder. */
    public static void sweep(Path folder) throws IOException {
        Pattern partial = Pattern.compile("\\.lensfx-(\\d{1,18})-\\p{XDigit}+\\.part");
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, ".lensfx-*.part")) {
            for (Path file : files) {
                Matcher name = partial.matcher(String.valueOf(file.getFileName()));
                if (name.matches()
                        && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }
}
