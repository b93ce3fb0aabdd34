package dev.lensfx.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes a file whole or not at all: under a hidden name first, then renamed. */
public final class AtomicFile {
    private AtomicFile() {}

    public static void write(Path target, InputStream content) throws IOException {
        // Not derived from the target's name, which may be as long as a name can be.
        Path partial =
                target.resolveSibling(".lensfx-" + ProcessHandle.current().pid() + "-"
                        + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
        try {
            Files.copy(content, partial);
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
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
