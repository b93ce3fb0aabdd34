package dev.lensfx.internal.pairing;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.text.Text;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Lists the files that a file name, a folder or a pattern stands for. */
public final class LocalFiles {
    private LocalFiles() {}

    /** A name that exists is never a pattern, whatever is in it. */
    public static boolean isPattern(Path path) {
        return hasWildcards(path.toString()) && !Files.exists(path);
    }

    public static boolean hasWildcards(String name) {
        return name.chars().anyMatch(character -> "*?[{".indexOf(character) >= 0);
    }

    /** A file that is named outright is listed even if it is missing. Nothing below {@code skipped} is. */
    public static List<Entry> list(Path path, Path skipped) {
        if (Files.isDirectory(path)) {
            return walk(path, Integer.MAX_VALUE, file -> true, skipped);
        }
        if (!isPattern(path)) {
            return List.of(entry(path));
        }
        Path base = path;
        while (base != null && isPattern(base)) {
            base = base.getParent();
        }
        Path folder = base == null ? Path.of("") : base;
        Path pattern = folder.relativize(path);
        int depth = pattern.toString().contains("**") ? Integer.MAX_VALUE : pattern.getNameCount();
        // As in a shell, **/ stands for no folder too.
        String glob = slashed(pattern).contains("{")
                ? slashed(pattern)
                : slashed(pattern).replace("**/", "{**/,}");
        return walk(folder, depth, path.getFileSystem().getPathMatcher("glob:" + glob), skipped);
    }

    /** Without its subfolders; none if it cannot be listed. */
    public static List<Entry> filesIn(Path folder) {
        try {
            return walk(folder, 1, file -> true, folder);
        } catch (LensFxException unlisted) {
            return List.of();
        }
    }

    static Entry entry(Path file) {
        return new Entry(file.toString(), String.valueOf(file.getFileName()), stamp(file));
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
        try {
            return Path.of(location).toRealPath().toString();
        } catch (IOException missing) {
            return Path.of(location).toAbsolutePath().normalize().toString();
        }
    }

    private static String slashed(Path relative) {
        return relative.toString().replace(File.separatorChar, '/');
    }

    private static List<Entry> walk(Path root, int depth, PathMatcher wanted, Path skipped) {
        List<Entry> entries = new ArrayList<>();
        String skippedPlace = place(skipped.toString());
        try {
            Files.walkFileTree(root, Set.of(FileVisitOption.FOLLOW_LINKS), depth, new SimpleFileVisitor<>() {
                @Override
                public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                    boolean passedOver = Names.isClutter(String.valueOf(folder.getFileName()))
                            || place(folder.toString()).equals(skippedPlace);
                    return passedOver && !folder.equals(root) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                    Path name = root.relativize(file);
                    if (!attributes.isDirectory() && !attributes.isOther() && wanted.matches(name) && isPicture(file)) {
                        entries.add(new Entry(file.toString(), slashed(name), stamp(attributes)));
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
                            && !Names.isClutter(String.valueOf(file.getFileName()))) {
                        entries.add(new Entry(file.toString(), slashed(root.relativize(file)), ""));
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
        return !Names.isClutter(name)
                && (Names.hasKnownExtension(name) || (!name.contains(".") && PictureFiles.pixelsIn(file) > 0));
    }
}
