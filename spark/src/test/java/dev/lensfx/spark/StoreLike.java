package dev.lensfx.spark;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiPredicate;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** Local files under {@code store:}, whose rename throws if the target exists, as S3A's does. */
public final class StoreLike extends RawLocalFileSystem {
    /** The names of the files whose status was asked for, apart from listings. */
    static final List<String> ASKED = new CopyOnWriteArrayList<>();

    static volatile BiPredicate<Path, Path> renameFails = (from, to) -> false;

    @Override
    public URI getUri() {
        return URI.create("store:///");
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        if (pathToFile(to).exists()) {
            throw new FileAlreadyExistsException(to.toString());
        }
        if (renameFails.test(from, to)) {
            throw new IOException("the store is down");
        }
        return super.rename(from, to);
    }

    @Override
    public FileStatus getFileStatus(Path file) throws IOException {
        ASKED.add(file.getName());
        return super.getFileStatus(file);
    }

    @Override
    public FileStatus[] listStatus(Path folder) throws IOException {
        int before = ASKED.size();
        FileStatus[] children = super.listStatus(folder);
        ASKED.subList(before, ASKED.size()).clear();
        return children;
    }

    /** Some names stand for what a store's client may throw. */
    @Override
    public FSDataInputStream open(Path file, int bufferSize) throws IOException {
        return switch (file.getName()) {
            case "unchecked.png" -> throw new IllegalStateException("the client broke");
            case "huge.png" -> throw new OutOfMemoryError("too large");
            case "fatal.png" -> throw new AssertionError("the task broke");
            default -> super.open(file, bufferSize);
        };
    }
}
