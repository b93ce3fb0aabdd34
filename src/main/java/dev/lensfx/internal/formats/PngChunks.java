package dev.lensfx.internal.formats;

import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.InflaterInputStream;

/** Packs and unpacks the chunks of a PNG file. */
final class PngChunks {
    static final int SIGNATURE_BYTES = 8;

    private static final int MOST_INFLATED = 16 << 20;

    private PngChunks() {}

    /** {@code start} is the type, and any text with which the content begins. */
    static byte[] chunk(String start, byte[] content) {
        int length = start.length() + content.length;
        ByteBuffer chunk = ByteBuffer.allocate(length + 8);
        chunk.putInt(length - 4)
                .put(start.getBytes(StandardCharsets.ISO_8859_1))
                .put(content);
        return chunk.putInt(checksum(chunk.slice(4, length))).array();
    }

    /** {@code name} says what it is, for an error. */
    static ByteSlice inflated(ByteSlice packed, String name) {
        try (InputStream in = new InflaterInputStream(packed.open())) {
            byte[] bytes = in.readNBytes(MOST_INFLATED);
            if (in.read() >= 0) {
                throw new MalformedFileException(
                        "its " + name + " expands past the limit of " + (MOST_INFLATED >> 20) + " MB");
            }
            return new ByteSlice(bytes);
        } catch (IOException damaged) {
            throw new MalformedFileException("its " + name + " is damaged", damaged);
        }
    }

    static int checksum(ByteBuffer bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes);
        return (int) crc.getValue();
    }

    /** The first chunk of each type, as far as the file goes: an oversized picture is reported as that, even if cut. */
    static Map<String, ByteSlice> firstChunks(ByteSlice file) {
        Map<String, ByteSlice> chunks = new HashMap<>();
        long offset = SIGNATURE_BYTES;
        while (!chunks.containsKey("IEND")
                && offset + 12 <= file.length()
                && offset + 12 + file.u32(offset) <= file.length()) {
            chunks.putIfAbsent(file.latin1(offset + 4, 4), file.slice(offset + 8, file.u32(offset)));
            offset += 12 + file.u32(offset);
        }
        return chunks;
    }
}
