package dev.lensfx.internal.batch;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.formats.PictureFiles;
import dev.lensfx.internal.system.Text;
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
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Lists the files that a file name, a folder or a pattern stands for. */
public final class LocalFiles {
    /** The stamp of a file that has no name in Java's text, and so cannot be opened by its location. */
    static final String UNDECODABLE_NAME = "?";

    private LocalFiles() {}

    /**
     * A single file is listed even if it is missing, so that it fails when it is read.
     *
     * @param skipped the output folder, which is not entered
     * @param unsupported gets the path of each other file that is not hidden
     */
    public static List<FileEntry> list(InputSpec spec, Path skipped, Consumer<String> unsupported) {
        if (!spec.isPattern()) {
            return spec.isSeveral()
                    ? walk(spec.path(), Integer.MAX_VALUE, file -> true, skipped, unsupported)
                    : List.of(entry(spec.path()));
        }
        SequencePattern sequence = spec.sequence();
        if (sequence == null) {
            return listGlob(spec.path(), spec.pattern(), skipped, unsupported);
        }
        String folders = spec.pattern().substring(0, spec.pattern().lastIndexOf('/') + 1);
        List<FileEntry> unsupportedFiles = new ArrayList<>();
        List<FileEntry> files = listGlob(
                spec.path(),
                folders + "*",
                skipped,
                file -> unsupportedFiles.add(entry(spec.path().getFileSystem().getPath(file))));
        sequence.framesAmong(unsupportedFiles).forEach(file -> unsupported.accept(file.location()));
        return sequence.framesAmong(files);
    }

    private static List<FileEntry> listGlob(Path root, String pattern, Path skipped, Consumer<String> unsupported) {
        int depth = pattern.contains("**") ? Integer.MAX_VALUE : pattern.split("/", -1).length;
        // In a shell, **/ also matches no folder at all. Java's glob needs that spelt out.
        String glob = pattern.contains("{") ? pattern : pattern.replace("**/", "{**/,}");
        return walk(root, depth, root.getFileSystem().getPathMatcher("glob:" + glob), skipped, unsupported);
    }

    /** The pictures directly in a folder; none if it cannot be listed. */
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

    /** The canonical path, with links resolved. For a missing file it is the normalised absolute path. */
    public static String canonical(String location) {
        return canonical(InputSpec.path(location));
    }

    private static String canonical(Path file) {
        try {
            return file.toRealPath().toString();
        } catch (IOException missing) {
            return file.toAbsolutePath().normalize().toString();
        }
    }

    private static List<FileEntry> walk(
            Path root, int depth, PathMatcher wanted, Path skipped, Consumer<String> unsupported) {
        List<FileEntry> entries = new ArrayList<>();
        String skippedFolder = canonical(skipped);
        try {
            Files.walkFileTree(root, Set.of(FileVisitOption.FOLLOW_LINKS), depth, new SimpleFileVisitor<>() {
                @Override
                public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                    boolean skip = FileNames.isHiddenOrSystemFile(String.valueOf(folder.getFileName()))
                            || canonical(folder).equals(skippedFolder);
                    return skip && !folder.equals(root) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                    Path name = root.relativize(file);
                    if (!attributes.isDirectory()
                            && wanted.matches(name)
                            && !FileNames.isHiddenOrSystemFile(String.valueOf(file.getFileName()))) {
                        FileEntry entry = entry(root, file, stamp(attributes));
                        if (!attributes.isOther() && isPicture(file)) {
                            entries.add(entry);
                        } else {
                            unsupported.accept(entry.location());
                        }
                    }
                    return FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
                    if (file.equals(root)) {
                        throw failure;
                    }
                    // List it anyway. It then fails alone, and the rest of the batch goes on.
                    if (!(failure instanceof FileSystemLoopException)
                            && !FileNames.isHiddenOrSystemFile(String.valueOf(file.getFileName()))) {
                        entries.add(entry(root, file, ""));
                    }
                    return FileVisitResult.CONTINUE;
                }
            });
        } catch (IOException failure) {
            throw new LensFxException("cannot read " + root + ": " + Text.reason(failure), failure);
        }
        return entries;
    }

    /** A name that cannot be decoded is spelt as in a URL, so that two such names stay apart. */
    private static FileEntry entry(Path root, Path file, String stamp) {
        Path name = root.relativize(file);
        if (name.toString().indexOf('\ufffd') < 0 || file.toFile().exists()) {
            return new FileEntry(
                    file.toString(),
                    name.toString().replace(name.getFileSystem().getSeparator(), "/"),
                    stamp);
        }
        List<String> parts = List.of(file.toUri().getRawPath().split("/", -1));
        String escaped = String.join("/", parts.subList(parts.size() - name.getNameCount(), parts.size()));
        return new FileEntry(root.resolve(escaped).toString(), escaped, UNDECODABLE_NAME);
    }

    private static boolean isPicture(Path file) {
        String name = String.valueOf(file.getFileName());
        return FileNames.hasKnownExtension(name) || (!name.contains(".") && PictureFiles.pixelsIn(file) > 0);
    }

    /** Whether the file is one of the others, by whatever path. */
    public static boolean isAmong(String file, Stream<String> others) {
        return others.map(LocalFiles::canonical).anyMatch(canonical(file)::equals);
    }

    /** Throws if the output is one of the inputs. */
    public static void checkNotReplaced(Path output, Stream<String> inputs) {
        if (isAmong(output.toString(), inputs)) {
            throw new IllegalArgumentException("the output " + output + " would replace an input");
        }
    }
}
