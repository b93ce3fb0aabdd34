package dev.lensfx.internal.system;

import dev.lensfx.LensFxException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Function;

/** Opens the files that are read. */
public final class InputFiles {
    /** A larger file is mapped, so that one whose header is refused has not been loaded. */
    private static final long LARGEST_LOADED = 64L << 20;

    /** Holds the header of nearly every JPEG and PNG. */
    private static final int START_BYTES = 256 << 10;

    private static final long MOST_BYTES = Integer.MAX_VALUE - 8;
    private static final String TOO_LARGE = "it is over the limit of 2 GB for a file";

    private InputFiles() {}

    /** Copies a stream into a new file, and stops at the limit of a file's size. */
    public static void spool(InputStream content, String name, Path file) throws IOException {
        try (FileChannel copy = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
            copy.transferFrom(Channels.newChannel(content), 0, MOST_BYTES);
            if (copy.size() == MOST_BYTES && content.read() >= 0) {
                throw new LensFxException("cannot read " + name + ": " + TOO_LARGE);
            }
        }
    }

    public static <T> T read(Path file, Function<ByteSlice, T> reader) {
        return MalformedFileException.naming(file.toString(), () -> reader.apply(open(file, LARGEST_LOADED)));
    }

    /**
     * For a reader that needs only a header. It is tried on the file's start first, since a mapped file stays mapped
     * until garbage collection.
     */
    public static <T> T peek(Path file, Function<ByteSlice, T> reader) {
        try (InputStream start = Files.newInputStream(file)) {
            return reader.apply(new ByteSlice(start.readNBytes(START_BYTES)));
        } catch (IOException | MalformedFileException needsMore) {
            return MalformedFileException.naming(file.toString(), () -> reader.apply(open(file, START_BYTES)));
        }
    }

    private static ByteSlice open(Path file, long largestLoaded) {
        if (Files.isDirectory(file)) {
            throw new MalformedFileException("it is a folder");
        }
        try {
            long size = Files.size(file);
            if (size <= largestLoaded) {
                return new ByteSlice(Files.readAllBytes(file));
            }
            try (FileChannel channel = FileChannel.open(file)) {
                if (size > MOST_BYTES) {
                    throw new MalformedFileException(TOO_LARGE);
                }
                return new ByteSlice(channel.map(FileChannel.MapMode.READ_ONLY, 0, size));
            }
        } catch (IOException failure) {
            throw new LensFxException("cannot read " + file + ": " + Text.reason(failure), failure);
        }
    }
}
