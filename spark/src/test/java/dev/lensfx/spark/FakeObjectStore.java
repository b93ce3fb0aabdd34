package dev.lensfx.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** Local files under {@code store:}, whose rename throws as S3A's does, and whose times are finer in listings. */
public final class FakeObjectStore extends RawLocalFileSystem {
    /** The names of the files whose status was asked for, apart from listings. */
    static final List<String> ASKED = new CopyOnWriteArrayList<>();

    static final List<String> OPENED = new CopyOnWriteArrayList<>();

    static volatile BiPredicate<Path, Path> renameFails = (from, to) -> false;

    /** Runs before each rename, as another attempt at the same task might. */
    static volatile BiConsumer<Path, Path> beforeRename = (from, to) -> {};

    private static final ThreadLocal<Boolean> LISTING = ThreadLocal.withInitial(() -> false);

    @Override
    public URI getUri() {
        return URI.create("store:///");
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        beforeRename.accept(from, to);
        if (!pathToFile(from).exists()) {
            throw new FileNotFoundException(from.toString());
        }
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
        FileStatus status = super.getFileStatus(file);
        if (!LISTING.get()) {
            ASKED.add(file.getName());
        }
        long time = status.getModificationTime();
        return new FileStatus(
                status.getLen(),
                status.isDirectory(),
                1,
                status.getBlockSize(),
                LISTING.get() ? time : time / 1000 * 1000,
                status.getPath());
    }

    @Override
    public FileStatus[] listStatus(Path folder) throws IOException {
        LISTING.set(true);
        try {
            return super.listStatus(folder);
        } finally {
            LISTING.set(false);
        }
    }

    /** Some names stand for what a store's client may throw. */
    @Override
    public FSDataInputStream open(Path file, int bufferSize) throws IOException {
        OPENED.add(file.getName());
        return switch (file.getName()) {
            case "unchecked.png" -> throw new IllegalStateException("the client broke");
            case "huge.png" -> throw new OutOfMemoryError("too large");
            case "fatal.png" -> throw new AssertionError("the task broke");
            default -> super.open(file, bufferSize);
        };
    }
}
