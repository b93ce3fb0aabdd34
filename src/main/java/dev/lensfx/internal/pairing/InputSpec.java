package dev.lensfx.internal.pairing;

import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/**
 * A file, a folder or a pattern, as the user named it. A pattern is no {@link Path}: Windows refuses {@code *} and
 * {@code ?} in one.
 *
 * @param path the file or the folder; for a pattern, the folder before its first wildcard
 * @param pattern the rest, with {@code /} between its parts; empty if it is no pattern
 */
public record InputSpec(Path path, String pattern) {
    public static InputSpec of(String text) {
        return of(FileSystems.getDefault(), text);
    }

    public static InputSpec of(Path path) {
        return LocalFiles.hasWildcards(path.toString())
                ? of(path.getFileSystem(), path.toString())
                : new InputSpec(path, "");
    }

    /** A name that exists is never a pattern, whatever is in it. */
    static InputSpec of(FileSystem system, String text) {
        String slashed = text.replace(system.getSeparator(), "/");
        int end = text.length();
        while (LocalFiles.hasWildcards(text.substring(0, end)) && !exists(system, text.substring(0, end))) {
            end = slashed.lastIndexOf('/', end - 2) + 1;
        }
        return new InputSpec(
                LocalFiles.path(system, text.substring(0, end)),
                slashed.substring(end).replaceAll("/+$|(?<=/)/", ""));
    }

    private static boolean exists(FileSystem system, String name) {
        try {
            return Files.exists(system.getPath(name));
        } catch (InvalidPathException noName) {
            return false;
        }
    }

    public boolean isPattern() {
        return !pattern.isEmpty();
    }

    /** Whether it is a folder or a pattern. */
    public boolean isSeveral() {
        return isPattern() || Files.isDirectory(path);
    }

    @Override
    public String toString() {
        String folder = path.toString();
        String separator = path.getFileSystem().getSeparator();
        return folder
                + (!isPattern() || folder.isEmpty() || folder.endsWith(separator) ? "" : separator)
                + pattern.replace("/", separator);
    }
}
