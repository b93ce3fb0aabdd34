package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file, a folder or a pattern, as the user named it. A pattern is a glob, or names an image sequence. It is not kept
 * as a {@link Path}, since Windows refuses {@code *} and {@code ?} in one.
 *
 * @param path the file or the folder; for a pattern, the folder before its first wildcard or placeholder
 * @param pattern the rest, with {@code /} between its parts; empty if it is no pattern
 */
public record InputSpec(Path path, String pattern) {
    public static InputSpec of(String text) {
        return of(FileSystems.getDefault(), text);
    }

    public static InputSpec of(Path path) {
        return hasWildcards(path.toString()) || SequencePattern.of(String.valueOf(path.getFileName())) != null
                ? of(path.getFileSystem(), path.toString())
                : new InputSpec(path, "");
    }

    /** A name that exists is never a pattern, whatever is in it. */
    static InputSpec of(FileSystem system, String text) {
        String slashed = text.replace(system.getSeparator(), "/");
        int end = sequenceIn(slashed) != null && !exists(system, text) ? slashed.lastIndexOf('/') + 1 : text.length();
        while (hasWildcards(text.substring(0, end)) && !exists(system, text.substring(0, end))) {
            end = slashed.lastIndexOf('/', end - 2) + 1;
        }
        return new InputSpec(
                path(system, text.substring(0, end)), slashed.substring(end).replaceAll("/+$|(?<=/)/", ""));
    }

    private static @Nullable SequencePattern sequenceIn(String slashed) {
        return SequencePattern.of(slashed.substring(slashed.lastIndexOf('/') + 1));
    }

    private static boolean exists(FileSystem system, String name) {
        try {
            return Files.exists(system.getPath(name));
        } catch (InvalidPathException invalid) {
            return false;
        }
    }

    public boolean isPattern() {
        return !pattern.isEmpty();
    }

    /** Null unless the pattern's last part has a placeholder for the frame number. */
    public @Nullable SequencePattern sequence() {
        return sequenceIn(pattern);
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

    public static boolean hasWildcards(String name) {
        return name.chars().anyMatch(character -> "*?[{".indexOf(character) >= 0);
    }

    public static Path path(String name) {
        return path(FileSystems.getDefault(), name);
    }

    static Path path(FileSystem system, String name) {
        try {
            return system.getPath(name);
        } catch (InvalidPathException invalid) {
            // Java turns each byte that the locale's encoding cannot decode into U+FFFD.
            if (name.indexOf('\ufffd') < 0) {
                throw invalid;
            }
            throw new LensFxException(
                    "the name " + name + " is not in this locale's encoding; set LC_ALL=C.UTF-8", invalid);
        }
    }
}
