package dev.lensfx.internal.formats;

import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.util.Arrays;

/** OpenEXR's Huffman code for 16-bit values: the lengths of a canonical code, then the bits. */
final class ExrHuffman {
    private static final int HEADER_BYTES = 20;
    /** Where the header states how many bits the values take. */
    private static final int BIT_COUNT = 12;

    private static final int LONGEST_CODE = 58;

    /** Lengths above the longest stand for runs of unused symbols; this one is followed by a count. */
    private static final int LONG_RUN = 63;

    /** Codes up to this length, which are nearly all, are looked up in a table. */
    private static final int SHORT_CODE = 12;

    /** With zeros at the end, so that the table can be read up to the last bit. */
    private final byte[] bytes;

    private long position;

    private ExrHuffman(ByteSlice packed) {
        byte[] own = packed.from(HEADER_BYTES).toArray();
        this.bytes = Arrays.copyOf(own, own.length + 3);
    }

    static short[] decode(ByteSlice packed, int count) {
        long first = packed.u32(0);
        long last = packed.u32(4);
        // A run costs nine bits or more.
        if (first > last || last > 1 << 16 || count > 255L * packed.length()) {
            throw MalformedFileException.truncated();
        }
        ExrHuffman reader = new ExrHuffman(packed);
        int[] lengths = reader.lengths((int) first, (int) last);
        long end = reader.position + packed.u32(BIT_COUNT);
        short[] values = reader.values(lengths, count);
        if (reader.position != end || end > 8L * (packed.length() - HEADER_BYTES)) {
            throw MalformedFileException.truncated();
        }
        return values;
    }

    /** The next bits, at most 16 of them. */
    private int peek(int count) {
        int at = (int) (position >> 3);
        if (at + 2 >= bytes.length) {
            throw MalformedFileException.truncated();
        }
        int window = (bytes[at] & 255) << 16 | (bytes[at + 1] & 255) << 8 | (bytes[at + 2] & 255);
        return (window >> (24 - count - (int) (position & 7))) & ((1 << count) - 1);
    }

    private int bits(int count) {
        int value = peek(count);
        position += count;
        return value;
    }

    private int[] lengths(int first, int last) {
        int[] lengths = new int[last + 1];
        int symbol = first;
        while (symbol <= last) {
            int length = bits(6);
            if (length <= LONGEST_CODE) {
                lengths[symbol++] = length;
            } else {
                symbol += length - LONGEST_CODE + 1 + (length == LONG_RUN ? bits(8) : 0);
            }
        }
        position = (position + 7) / 8 * 8;
        return lengths;
    }

    /** The longest codes have the lowest numbers. The last symbol repeats the value before it. */
    private short[] values(int[] lengths, int count) {
        int[] counts = new int[LONGEST_CODE + 1];
        for (int length : lengths) {
            counts[length]++;
        }
        long[] firstCodes = new long[LONGEST_CODE + 1];
        int[][] symbols = new int[LONGEST_CODE + 1][];
        for (int length = LONGEST_CODE; length > 0; length--) {
            firstCodes[length - 1] = (firstCodes[length] + counts[length]) >> 1;
            symbols[length] = new int[counts[length]];
        }
        for (int symbol = lengths.length - 1; symbol >= 0; symbol--) {
            if (lengths[symbol] > 0) {
                symbols[lengths[symbol]][--counts[lengths[symbol]]] = symbol;
            }
        }
        int[] shortCodes = new int[1 << SHORT_CODE];
        for (int start = 0; start < shortCodes.length; start++) {
            shortCodes[start] = symbolAt(start, firstCodes, symbols);
        }
        short[] values = new short[count];
        int filled = 0;
        while (filled < count) {
            int symbol = shortCodes[peek(SHORT_CODE)];
            if (symbol < 0) {
                symbol = next(firstCodes, symbols);
            } else {
                position += lengths[symbol];
            }
            if (symbol < lengths.length - 1) {
                values[filled++] = (short) symbol;
                continue;
            }
            int run = bits(8);
            if (filled == 0 || run > count - filled) {
                throw MalformedFileException.truncated();
            }
            Arrays.fill(values, filled, filled + run, values[filled - 1]);
            filled += run;
        }
        return values;
    }

    /** The symbol of the short code with which some bits start, or -1. */
    private static int symbolAt(int start, long[] firstCodes, int[][] symbols) {
        for (int length = 1; length <= SHORT_CODE; length++) {
            long index = (start >> (SHORT_CODE - length)) - firstCodes[length];
            if (index >= 0 && index < symbols[length].length) {
                return symbols[length][(int) index];
            }
        }
        return -1;
    }

    private int next(long[] firstCodes, int[][] symbols) {
        long code = 0;
        for (int length = 1; length <= LONGEST_CODE; length++) {
            code = code << 1 | bits(1);
            long index = code - firstCodes[length];
            if (index >= 0 && index < symbols[length].length) {
                return symbols[length][(int) index];
            }
        }
        throw MalformedFileException.truncated();
    }
}
