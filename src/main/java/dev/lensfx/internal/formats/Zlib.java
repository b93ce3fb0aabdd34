package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.Deflater;
import java.util.zip.InflaterInputStream;

/** Packs and unpacks zlib streams (RFC 1950). */
final class Zlib {
    private Zlib() {}

    static byte[] deflate(byte[] plain, int level) {
        ByteSink packed = new ByteSink();
        Deflater deflater = new Deflater(level);
        deflater.setInput(plain);
        deflater.finish();
        byte[] block = new byte[Math.min(plain.length + 64, 1 << 16)];
        while (!deflater.finished()) {
            packed.write(block, 0, deflater.deflate(block));
        }
        deflater.end();
        return packed.toByteArray();
    }

    /** At most so many bytes. {@code damage} is the error's text for a broken stream. */
    static byte[] inflate(ByteSlice packed, int most, String damage) {
        try (InputStream in = new InflaterInputStream(packed.open())) {
            return in.readNBytes(most);
        } catch (IOException damaged) {
            throw new MalformedFileException(damage, damaged);
        }
    }
}
