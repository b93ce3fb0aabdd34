package dev.lensfx.internal.formats;

import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;

/**
 * OpenEXR's lossless compressions RLE and ZIP. Both first sort the bytes into those at even and at odd places, and
 * then store each as its difference from the one before, plus 128.
 */
final class ExrZip {
    static final int NONE = 0;
    private static final int RLE = 1;
    /** ZIP with one row in a chunk. */
    static final int ZIPS = 2;

    static final int ZIP = 3;

    /** OpenEXR's own default. Higher levels take far longer and save little. */
    private static final int LEVEL = 4;

    private ExrZip() {}

    static int rowsPerChunk(int compression) {
        return compression == ZIP ? 16 : 1;
    }

    /** A chunk that compression would not make smaller is stored as it is. */
    static byte[] pack(byte[] plain, int compression) {
        if (compression == NONE) {
            return plain;
        }
        byte[] sorted = new byte[plain.length];
        int half = (plain.length + 1) / 2;
        for (int at = 0; at < plain.length; at++) {
            sorted[(at >> 1) + (at & 1) * half] = plain[at];
        }
        byte[] packed = Zlib.deflate(toDifferences(sorted), LEVEL);
        return packed.length < plain.length ? packed : plain;
    }

    /** Works in place. */
    static byte[] toDifferences(byte[] bytes) {
        for (int at = bytes.length - 1; at > 0; at--) {
            bytes[at] = (byte) (bytes[at] - bytes[at - 1] + 128);
        }
        return bytes;
    }

    /** Works in place. */
    static byte[] fromDifferences(byte[] bytes) {
        for (int at = 1; at < bytes.length; at++) {
            bytes[at] = (byte) (bytes[at - 1] + bytes[at] - 128);
        }
        return bytes;
    }

    static byte[] unpack(ByteSlice packed, int compression, int length) {
        if (compression == NONE || packed.length() >= length) {
            return packed.slice(0, length).toArray();
        }
        byte[] sorted = fromDifferences(compression == RLE ? expandRuns(packed, length) : inflate(packed, length));
        byte[] plain = new byte[length];
        int half = (length + 1) / 2;
        for (int at = 0; at < length; at++) {
            plain[at] = sorted[(at >> 1) + (at & 1) * half];
        }
        return plain;
    }

    /** Exactly so many bytes of a zlib stream. */
    static byte[] inflate(ByteSlice packed, long length) {
        byte[] plain = Zlib.inflate(packed, (int) length, "the file is truncated or damaged");
        if (plain.length < length) {
            throw MalformedFileException.truncated();
        }
        return plain;
    }

    /** A negative count is followed by so many bytes, and any other by one byte that is repeated once more often. */
    private static byte[] expandRuns(ByteSlice packed, int length) {
        byte[] plain = new byte[length];
        int at = 0;
        for (int filled = 0; filled < length; ) {
            int count = (byte) packed.u8(at++);
            int run = count < 0 ? -count : count + 1;
            if (run > length - filled) {
                throw MalformedFileException.truncated();
            }
            for (int index = 0; index < run; index++) {
                plain[filled++] = (byte) packed.u8(count < 0 ? at + index : at);
            }
            at += count < 0 ? run : 1;
        }
        return plain;
    }
}
