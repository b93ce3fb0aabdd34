package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32;

/** Packs and unpacks the chunks of a PNG file. */
final class PngChunks {
    static final int SIGNATURE_BYTES = 8;

    private static final int MOST_INFLATED = 16 << 20;

    private PngChunks() {}

    /** {@code start} is the type, and any text with which the content begins. */
    static void write(ByteSink out, String start, byte[] content) {
        byte[] chunk = new ByteSink().latin1(start).put(content).toByteArray();
        out.u32(chunk.length - 4L).put(chunk).u32(checksum(ByteBuffer.wrap(chunk)));
    }

    /** {@code name} says what it is, for an error. */
    static ByteSlice inflated(ByteSlice packed, String name) {
        byte[] bytes = Zlib.inflate(packed, MOST_INFLATED + 1, "its " + name + " is damaged");
        if (bytes.length > MOST_INFLATED) {
            throw new MalformedFileException(
                    "its " + name + " expands past the limit of " + (MOST_INFLATED >> 20) + " MB");
        }
        return new ByteSlice(bytes);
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
