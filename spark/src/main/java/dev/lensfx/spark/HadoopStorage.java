package dev.lensfx.spark;

import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.FileNames;
import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.batch.SequencePattern;
import dev.lensfx.internal.system.Checksum;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;

/** Files on any of Hadoop's file systems. */
record HadoopStorage(Configuration configuration) {
    /**
     * The file systems that can rename over a file atomically. On the others, Hadoop's fallback deletes the file first.
     */
    private static final Set<String> REPLACING_SCHEMES = Set.of("hdfs", "webhdfs", "swebhdfs");

    /** Writes a file's content. */
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** The raw file system for local paths, since the usual one leaves a .crc file beside every output. */
    FileSystem systemOf(Path path) throws IOException {
        FileSystem system = path.getFileSystem(configuration);
        return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
    }

    /** An absolute URI, which is valid on every executor whatever its working folder. */
    Path qualified(String location) throws IOException {
        return systemOf(new Path(location)).makeQualified(new Path(location));
    }

    /**
     * Resolves a name in a folder. Hadoop's own constructor would read a colon in the name as the end of a URI scheme.
     */
    static Path below(Path folder, String name) {
        return new Path(folder, new Path(null, null, "./" + name));
    }

    boolean isFile(Path path) throws IOException {
        return status(path).filter(FileStatus::isFile).isPresent();
    }

    boolean isFolder(Path path) throws IOException {
        return status(path).filter(FileStatus::isDirectory).isPresent();
    }

    boolean isPattern(Path path) throws IOException {
        return (InputSpec.hasWildcards(path.toUri().getPath()) || SequencePattern.of(path.getName()) != null)
                && status(path).isEmpty();
    }

    private Optional<FileStatus> status(Path path) throws IOException {
        try {
            return Optional.of(systemOf(path).getFileStatus(path));
        } catch (FileNotFoundException missing) {
            return Optional.empty();
        }
    }

    /**
     * The pictures that a file, a folder, a glob pattern or an image sequence stands for; none below {@code skipped}.
     *
     * @param unsupported is told of each other file that is not hidden
     */
    List<FileEntry> list(Path path, Path skipped, Consumer<String> unsupported) throws IOException {
        SequencePattern sequence = isPattern(path) ? SequencePattern.of(path.getName()) : null;
        if (sequence == null) {
            return listGlob(path, skipped, unsupported);
        }
        Path folder = path.getParent();
        return sequence.framesAmong(
                isFolder(folder)
                        ? List.copyOf(filesIn(folder).values())
                        : listGlob(below(folder, "*"), skipped, file -> {}));
    }

    private List<FileEntry> listGlob(Path path, Path skipped, Consumer<String> unsupported) throws IOException {
        FileSystem system = systemOf(path);
        FileStatus[] found =
                system.exists(path) ? new FileStatus[] {system.getFileStatus(path)} : system.globStatus(path);
        if (found == null) {
            throw new FileNotFoundException(path + " does not exist");
        }
        Path base = path;
        while (InputSpec.hasWildcards(base.toUri().getPath()) && status(base).isEmpty()) {
            base = base.getParent();
        }
        List<FileEntry> entries = new ArrayList<>();
        for (FileStatus status : found) {
            boolean named = status.getPath().equals(path);
            if (named && status.isFile()) {
                entries.add(new FileEntry(path.toString(), path.getName(), stamp(status)));
            } else if (named) {
                addChildren(status, "", skipped, entries, unsupported);
            } else {
                add(status, subfolderOf(status.getPath(), base), skipped, entries, unsupported);
            }
        }
        return entries;
    }

    private static String subfolderOf(Path file, Path base) {
        StringBuilder subfolder = new StringBuilder();
        for (Path folder = file.getParent(); folder.depth() > base.depth(); folder = folder.getParent()) {
            subfolder.insert(0, folder.getName() + "/");
        }
        return subfolder.toString();
    }

    /** The files directly in a folder, by their names; none if it is missing. */
    Map<String, FileEntry> filesIn(Path folder) throws IOException {
        Map<String, FileEntry> files = new TreeMap<>();
        for (FileStatus file : isFolder(folder) ? systemOf(folder).listStatus(folder) : new FileStatus[0]) {
            String name = file.getPath().getName();
            if (file.isFile()) {
                files.put(name, new FileEntry(file.getPath().toString(), name, stamp(file)));
            }
        }
        return files;
    }

    private void addChildren(
            FileStatus folder, String prefix, Path skipped, List<FileEntry> entries, Consumer<String> unsupported)
            throws IOException {
        for (FileStatus child : systemOf(folder.getPath()).listStatus(folder.getPath())) {
            add(child, prefix, skipped, entries, unsupported);
        }
    }

    private void add(
            FileStatus status, String prefix, Path skipped, List<FileEntry> entries, Consumer<String> unsupported)
            throws IOException {
        String name = status.getPath().getName();
        if (FileNames.isHiddenOrSystemFile(name) || status.getPath().equals(skipped)) {
            return;
        }
        if (status.isDirectory()) {
            addChildren(status, prefix + name + "/", skipped, entries, unsupported);
        } else if (FileNames.hasKnownExtension(name)) {
            entries.add(new FileEntry(status.getPath().toString(), prefix + name, stamp(status)));
        } else {
            unsupported.accept(status.getPath().toString());
        }
    }

    /** Empty for a missing file. */
    String stamp(Path file) throws IOException {
        return status(file).filter(FileStatus::isFile).map(HadoopStorage::stamp).orElse("");
    }

    private static String stamp(FileStatus status) {
        return status.getLen() + "@" + status.getModificationTime() * 1000;
    }

    /** A stamp with its time rounded down to whole seconds. */
    static String inSeconds(String stamp) {
        return stamp.replaceFirst("(?<=@)(\\d+)\\d{6}$", "$1000000");
    }

    /** Empty if the file cannot be read. The tasks then report that. */
    Optional<String> checksum(String location) {
        Path file = new Path(location);
        try (InputStream content = systemOf(file).open(file)) {
            return Optional.of(Checksum.of(content));
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }

    byte[] read(Path file) throws IOException {
        try (InputStream in = systemOf(file).open(file)) {
            return in.readAllBytes();
        }
    }

    void write(Path file, byte[] content, Path scratchFolder) throws IOException {
        write(file, out -> out.write(content), scratchFolder);
    }

    /**
     * Writes a temporary file and renames it, so that the file is never seen half written. An attempt that Spark has
     * abandoned may be writing the same file; either may win.
     */
    void write(Path file, Content content, Path scratchFolder) throws IOException {
        FileSystem system = systemOf(file);
        Path partial = partialIn(scratchFolder);
        try {
            try (OutputStream out = system.create(partial)) {
                Optional<FileStatus> replaced = status(file).filter(FileStatus::isFile);
                if (replaced.isPresent()) {
                    system.setPermission(partial, replaced.get().getPermission());
                }
                content.writeTo(out);
            }
            system.mkdirs(file.getParent());
            if (isFolder(file)) {
                throw new IOException(file + " is a folder");
            }
            // A local rename replaces the file; on HDFS and object stores it fails instead.
            if (!rename(system, partial, file)) {
                replace(system, partial, file);
            }
        } catch (IOException | RuntimeException failure) {
            try {
                system.delete(partial, false);
            } catch (IOException alsoFailed) {
                failure.addSuppressed(alsoFailed);
            }
            throw failure;
        }
    }

    private static Path partialIn(Path folder) {
        return below(folder, ".lensfx-" + UUID.randomUUID() + ".part");
    }

    private void replace(FileSystem system, Path partial, Path file) throws IOException {
        if (REPLACING_SCHEMES.contains(system.getUri().getScheme())) {
            FileContext.getFileContext(system.getUri(), configuration).rename(partial, file, Options.Rename.OVERWRITE);
            return;
        }
        // The old file is moved aside, and not deleted, so that it can be restored if the rename fails.
        Path old = partialIn(partial.getParent());
        if (!isFile(partial)) {
            throw new IOException("cannot rename " + partial + " to " + file);
        }
        boolean vacated;
        try {
            vacated = rename(system, file, old) || !isFile(file);
        } catch (FileNotFoundException movedByAnother) {
            vacated = true;
        }
        try {
            // If the old file was moved away and a file is there again, another attempt has written the output.
            if (!rename(system, partial, file) && !(vacated && isFile(file))) {
                throw new IOException("cannot replace " + file);
            }
        } catch (IOException failure) {
            if (isFile(old)) {
                rename(system, old, file);
            }
            throw failure;
        }
        system.delete(old, false);
        system.delete(partial, false);
    }

    /** False if the target exists. HDFS returns false in that case, but S3A throws. */
    private static boolean rename(FileSystem system, Path from, Path to) throws IOException {
        try {
            return system.rename(from, to);
        } catch (FileAlreadyExistsException taken) {
            return false;
        }
    }
}
