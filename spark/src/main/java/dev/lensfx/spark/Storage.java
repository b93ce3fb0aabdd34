package dev.lensfx.spark;

import dev.lensfx.internal.pairing.Entry;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.pairing.Names;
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
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;

/** Files on any of Hadoop's file systems. */
record Storage(Configuration configuration) {
    /** These replace a file in one step. Hadoop's stand-in for the others deletes it first. */
    private static final Set<String> REPLACING_SCHEMES = Set.of("hdfs", "webhdfs", "swebhdfs");

    /** Writes a file's content. */
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Without the checksum files that Hadoop would leave beside local ones. */
    FileSystem systemOf(Path path) throws IOException {
        FileSystem system = path.getFileSystem(configuration);
        return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
    }

    /** Valid on every executor, whatever its working folder. */
    Path qualified(String location) throws IOException {
        return systemOf(new Path(location)).makeQualified(new Path(location));
    }

    /** A colon in the name does not start a scheme. */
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
        return LocalFiles.hasWildcards(path.toUri().getPath()) && status(path).isEmpty();
    }

    private Optional<FileStatus> status(Path path) throws IOException {
        try {
            return Optional.of(systemOf(path).getFileStatus(path));
        } catch (FileNotFoundException missing) {
            return Optional.empty();
        }
    }

    /** The pictures in a file, a folder or a glob pattern; none below {@code skipped}. */
    List<Entry> list(Path path, Path skipped) throws IOException {
        FileSystem system = systemOf(path);
        FileStatus[] found =
                system.exists(path) ? new FileStatus[] {system.getFileStatus(path)} : system.globStatus(path);
        if (found == null) {
            throw new FileNotFoundException(path + " does not exist");
        }
        Path base = path;
        while (isPattern(base)) {
            base = base.getParent();
        }
        List<Entry> entries = new ArrayList<>();
        for (FileStatus status : found) {
            boolean named = status.getPath().equals(path);
            if (named && status.isFile()) {
                entries.add(new Entry(path.toString(), path.getName(), stamp(status)));
            } else if (named) {
                addChildren(status, "", skipped, entries);
            } else {
                add(status, subfolderOf(status.getPath(), base), skipped, entries);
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
    Map<String, Entry> filesIn(Path folder) throws IOException {
        Map<String, Entry> files = new TreeMap<>();
        for (FileStatus file : isFolder(folder) ? systemOf(folder).listStatus(folder) : new FileStatus[0]) {
            String name = file.getPath().getName();
            if (file.isFile()) {
                files.put(name, new Entry(file.getPath().toString(), name, stamp(file)));
            }
        }
        return files;
    }

    private void addChildren(FileStatus folder, String prefix, Path skipped, List<Entry> entries) throws IOException {
        for (FileStatus child : systemOf(folder.getPath()).listStatus(folder.getPath())) {
            add(child, prefix, skipped, entries);
        }
    }

    private void add(FileStatus status, String prefix, Path skipped, List<Entry> entries) throws IOException {
        String name = status.getPath().getName();
        if (Names.isClutter(name) || status.getPath().equals(skipped)) {
            return;
        }
        if (status.isDirectory()) {
            addChildren(status, prefix + name + "/", skipped, entries);
        } else if (Names.hasKnownExtension(name)) {
            entries.add(new Entry(status.getPath().toString(), prefix + name, stamp(status)));
        }
    }

    /** Empty for a missing file. */
    String stamp(Path file) throws IOException {
        return status(file).filter(FileStatus::isFile).map(Storage::stamp).orElse("");
    }

    private static String stamp(FileStatus status) {
        return status.getLen() + "@" + status.getModificationTime() * 1000;
    }

    byte[] read(Path file) throws IOException {
        try (InputStream in = systemOf(file).open(file)) {
            return in.readAllBytes();
        }
    }

    void write(Path file, byte[] content, Path scratchFolder) throws IOException {
        write(file, out -> out.write(content), scratchFolder);
    }

    /** Whole or not at all. Two attempts at one task write the same bytes, so either may win. */
    void write(Path file, Content content, Path scratchFolder) throws IOException {
        FileSystem system = systemOf(file);
        Path partial = partialIn(scratchFolder);
        try {
            try (OutputStream out = system.create(partial)) {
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
        // Moved aside and not deleted, so that it can come back.
        Path old = partialIn(partial.getParent());
        if (!isFile(partial) || !rename(system, file, old)) {
            throw new IOException("cannot rename " + partial + " to " + file);
        }
        try {
            if (!rename(system, partial, file) && !isFile(file)) {
                throw new IOException("cannot replace " + file);
            }
        } catch (IOException failure) {
            rename(system, old, file);
            throw failure;
        }
        system.delete(old, false);
        system.delete(partial, false);
    }

    /** S3A throws where HDFS returns false. */
    private static boolean rename(FileSystem system, Path from, Path to) throws IOException {
        try {
            return system.rename(from, to);
        } catch (FileAlreadyExistsException taken) {
            return false;
        }
    }
}
