package dev.lensfx.internal.system;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * Tells whether a file's content is the same as before: its length and two CRCs, as {@code LENGTH:HEX}. Without Java's
 * optimising compiler (C2), which the launcher turns off, SHA-256 would take as long as decoding the picture.
 */
public final class Checksum {
    private static final int BLOCK_BYTES = 64 << 10;

    private Checksum() {}

    public static String of(InputStream content) throws IOException {
        CRC32 first = new CRC32();
        CRC32C second = new CRC32C();
        byte[] block = new byte[BLOCK_BYTES];
        long length = 0;
        for (int count = content.read(block); count >= 0; count = content.read(block)) {
            first.update(block, 0, count);
            second.update(block, 0, count);
            length += count;
        }
        return length + ":" + HexFormat.of().toHexDigits(first.getValue() << 32 | second.getValue());
    }

    public static String of(byte[] content) {
        try {
            return of(new ByteArrayInputStream(content));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** Empty if it cannot be read, or is a pipe, which reading would empty. */
    public static Optional<String> of(Path file) {
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        try (InputStream content = Files.newInputStream(file)) {
            return Optional.of(of(content));
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }

    public static long lengthOf(String checksum) {
        return Long.parseLong(checksum.substring(0, checksum.indexOf(':')));
    }
}
