package dev.lensfx.spark;

import dev.lensfx.batch.Entry;
import dev.lensfx.batch.Names;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/** Files on any of Hadoop's file systems. */
record Storage(Configuration configuration) {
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
        return systemOf(path).exists(path) && systemOf(path).getFileStatus(path).isFile();
    }

    /** The pictures in a file, a folder or a glob pattern; none below {@code skipped}. */
    List<Entry> list(Path path, Path skipped) throws IOException {
        FileSystem system = systemOf(path);
        FileStatus[] found =
                system.exists(path) ? new FileStatus[] {system.getFileStatus(path)} : system.globStatus(path);
        if (found == null) {
            throw new FileNotFoundException(path + " does not exist");
        }
        List<Entry> entries = new ArrayList<>();
        for (FileStatus status : found) {
            boolean named = status.getPath().equals(path);
            if (named && status.isFile()) {
                entries.add(new Entry(path.toString(), path.getName(), stamp(status)));
            } else if (named) {
                addChildren(status, "", skipped, entries);
            } else {
                add(status, "", skipped, entries);
            }
        }
        return entries;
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
        return isFile(file) ? stamp(systemOf(file).getFileStatus(file)) : "";
    }

    private static String stamp(FileStatus status) {
        return status.getLen() + "@" + status.getModificationTime() * 1000;
    }

    byte[] read(Path file) throws IOException {
        try (InputStream in = systemOf(file).open(file)) {
            return in.readAllBytes();
        }
    }

    /** Whole or not at all. Two attempts at one task write the same bytes, so either may win. */
    void write(Path file, byte[] content, Path scratchFolder) throws IOException {
        FileSystem system = systemOf(file);
        Path partial = below(scratchFolder, UUID.randomUUID() + ".part");
        try (OutputStream out = system.create(partial)) {
            out.write(content);
        }
        system.mkdirs(file.getParent());
        // A local rename replaces the file; on HDFS and object stores it fails instead.
        boolean isFolder = system.exists(file) && !isFile(file);
        if (isFolder
                || !(system.rename(partial, file) || (system.delete(file, false) && system.rename(partial, file)))) {
            throw new IOException("cannot replace " + file);
        }
    }
}
