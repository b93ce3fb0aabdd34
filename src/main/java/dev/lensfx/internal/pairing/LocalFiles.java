package dev.lensfx.internal.pairing;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.text.Text;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Lists the files that a file name, a folder or a pattern stands for. */
public final class LocalFiles {
    private LocalFiles() {}

    public static Path path(String name) {
        return path(FileSystems.getDefault(), name);
    }

    static Path path(FileSystem system, String name) {
        try {
            return system.getPath(name);
        } catch (InvalidPathException invalid) {
            // Java puts this character for each byte of a name that the locale does not have.
            if (name.indexOf('\ufffd') < 0) {
                throw invalid;
            }
            throw new LensFxException(
                    "the name " + name + " is not in this locale's encoding; set LC_ALL=C.UTF-8", invalid);
        }
    }

    public static boolean hasWildcards(String name) {
        return name.chars().anyMatch(character -> "*?[{".indexOf(character) >= 0);
    }

    /**
     * A file that is named outright is listed even if it is missing. Nothing below {@code skipped} is.
     *
     * @param passedOver is told of each picture in a format that lensfx does not read
     */
    public static List<FileEntry> list(InputSpec named, Path skipped, Consumer<String> passedOver) {
        if (!named.isPattern()) {
            return named.isSeveral()
                    ? walk(named.path(), Integer.MAX_VALUE, file -> true, skipped, passedOver)
                    : List.of(entry(named.path()));
        }
        SequencePattern sequence = named.sequence();
        if (sequence == null) {
            return listGlob(named.path(), named.pattern(), skipped, passedOver);
        }
        String folders = named.pattern().substring(0, named.pattern().lastIndexOf('/') + 1);
        List<FileEntry> unread = new ArrayList<>();
        List<FileEntry> files = listGlob(
                named.path(),
                folders + "*",
                skipped,
                file -> unread.add(entry(named.path().getFileSystem().getPath(file))));
        sequence.framesAmong(unread).forEach(file -> passedOver.accept(file.location()));
        return sequence.framesAmong(files);
    }

    private static List<FileEntry> listGlob(Path root, String pattern, Path skipped, Consumer<String> passedOver) {
        int depth = pattern.contains("**") ? Integer.MAX_VALUE : pattern.split("/", -1).length;
        // As in a shell, **/ stands for no folder too.
        String glob = pattern.contains("{") ? pattern : pattern.replace("**/", "{**/,}");
        return walk(root, depth, root.getFileSystem().getPathMatcher("glob:" + glob), skipped, passedOver);
    }

    /** Without its subfolders; none if it cannot be listed. */
    public static List<FileEntry> filesIn(Path folder) {
        try {
            return walk(folder, 1, file -> true, folder, file -> {});
        } catch (LensFxException unlisted) {
            return List.of();
        }
    }

    public static FileEntry entry(Path file) {
        return new FileEntry(file.toString(), String.valueOf(file.getFileName()), stamp(file));
    }

    /** Size and time of change; empty for a missing file. */
    public static String stamp(Path file) {
        try {
            return stamp(Files.readAttributes(file, BasicFileAttributes.class));
        } catch (IOException missing) {
            return "";
        }
    }

    private static String stamp(BasicFileAttributes attributes) {
        return attributes.size() + "@" + attributes.lastModifiedTime().to(TimeUnit.MICROSECONDS);
    }

    /** The file behind any links, as far as it exists. */
    public static String place(String location) {
        return place(path(location));
    }

    private static String place(Path file) {
        try {
            return file.toRealPath().toString();
        } catch (IOException missing) {
            return file.toAbsolutePath().normalize().toString();
        }
    }

    private static String slashed(Path relative) {
        return relative.toString().replace(relative.getFileSystem().getSeparator(), "/");
    }

    private static List<FileEntry> walk(
            Path root, int depth, PathMatcher wanted, Path skipped, Consumer<String> passedOver) {
        List<FileEntry> entries = new ArrayList<>();
        String skippedPlace = place(skipped);
        try {
            Files.walkFileTree(root, Set.of(FileVisitOption.FOLLOW_LINKS), depth, new SimpleFileVisitor<>() {
                @Override
                public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                    boolean left = FileNames.isClutter(String.valueOf(folder.getFileName()))
                            || place(folder).equals(skippedPlace);
                    return left && !folder.equals(root) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                    Path name = root.relativize(file);
                    if (!attributes.isDirectory() && !attributes.isOther() && wanted.matches(name)) {
                        if (isPicture(file)) {
                            entries.add(new FileEntry(file.toString(), slashed(name), stamp(attributes)));
                        } else if (FileNames.isUnreadPicture(String.valueOf(file.getFileName()))) {
                            passedOver.accept(file.toString());
                        }
                    }
                    return FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
                    if (file.equals(root)) {
                        throw failure;
                    }
                    // Listed, so that it is reported as a failure and costs only itself.
                    if (!(failure instanceof FileSystemLoopException)
                            && !FileNames.isClutter(String.valueOf(file.getFileName()))) {
                        entries.add(new FileEntry(file.toString(), slashed(root.relativize(file)), ""));
                    }
                    return FileVisitResult.CONTINUE;
                }
            });
        } catch (IOException failure) {
            throw new LensFxException("cannot read " + root + ": " + Text.reason(failure), failure);
        }
        return entries;
    }

    private static boolean isPicture(Path file) {
        String name = String.valueOf(file.getFileName());
        return !FileNames.isClutter(name)
                && (FileNames.hasKnownExtension(name) || (!name.contains(".") && PictureFiles.pixelsIn(file) > 0));
    }
}
