package dev.lensfx.internal.formats;

import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Checks that a JPEG's Huffman codes add up to its blocks (ITU-T T.81, F.2.2 and G.1.2). libjpeg decodes damaged data
 * as best it can, and OpenCV does not pass its warning on. The JDK's decoder does, but takes several times as long.
 */
final class JpegIntegrity {
    private static final int PROGRESSIVE = 0xc2;
    private static final int HUFFMAN_TABLES = 0xc4;
    private static final int LONGEST_CODE = 16;

    /** Some encoders leave so many bytes after the last block. */
    private static final int SPARE_BYTES = 2;

    private final ByteSlice file;

    /** For DC and then AC tables: by the next 16 bits, a code's length times 256 plus its symbol; 0 for no code. */
    private final short[][] tables = new short[32][0];

    /** By a component's id, a bit for each coefficient that no scan has completed yet. */
    private final Map<Integer, Long> lacking = new HashMap<>();

    private ByteSlice frame = new ByteSlice(new byte[0]);
    private boolean progressive;
    private int interval;

    /** The coded data, its next byte, and the bits that have been fetched. The count is negative past its end. */
    private byte[] data = {};

    private int next;
    private long bits;
    private int count;
    private int emptyBlocks;

    JpegIntegrity(ByteSlice file) {
        this.file = file;
    }

    /** Also true for what it cannot check: arithmetic coding, and a film's frame without tables. */
    boolean isIntact() {
        try {
            data = file.toArray();
            for (int marker = nextMarker(); marker != JpegSegments.END_OF_IMAGE; marker = nextMarker()) {
                ByteSlice content = file.slice(next + 4L, file.u16(next + 2L) - 2L);
                next += 4 + content.length();
                if (marker >= JpegSegments.BASELINE_FRAME && marker <= PROGRESSIVE) {
                    readFrame(content, marker == PROGRESSIVE);
                } else if (marker == HUFFMAN_TABLES) {
                    readTables(content);
                } else if (marker == JpegSegments.RESTART_INTERVAL) {
                    interval = content.u16(0);
                } else if (marker == JpegSegments.START_OF_SCAN
                        && (frame.length() == 0 || Arrays.stream(tables).allMatch(table -> table.length == 0))) {
                    return true;
                } else if (marker == JpegSegments.START_OF_SCAN) {
                    readScan(content);
                }
            }
            return lacking.values().stream().allMatch(coefficients -> coefficients == 0);
        } catch (MalformedFileException | IndexOutOfBoundsException damaged) {
            return false;
        }
    }

    private int nextMarker() {
        next = JpegSegments.nextMarker(file, next);
        return file.u8(next + 1L);
    }

    private void readFrame(ByteSlice content, boolean isProgressive) {
        frame = content;
        progressive = isProgressive;
        for (int component = 0; component < content.u8(5); component++) {
            lacking.put(content.u8(6 + 3L * component), -1L);
        }
    }

    private void readTables(ByteSlice content) {
        for (int at = 0; at < content.length(); ) {
            short[] table = new short[1 << LONGEST_CODE];
            tables[content.u8(at)] = table;
            int symbol = at + 1 + LONGEST_CODE;
            for (int length = 1, code = 0; length <= LONGEST_CODE; length++) {
                for (int index = 0; index < content.u8((long) at + length); index++) {
                    int span = 1 << (LONGEST_CODE - length);
                    Arrays.fill(table, code, code + span, (short) (length << 8 | content.u8(symbol++)));
                    code += span;
                }
            }
            at = symbol;
        }
    }

    private void readScan(ByteSlice header) {
        int components = header.u8(0);
        int first = progressive ? header.u8(1 + 2L * components) : 0;
        int last = progressive ? header.u8(2 + 2L * components) : 63;
        int approximation = progressive ? header.u8(3 + 2L * components) : 0;
        // The tables of each block in a minimum coded unit (MCU), and the MCU's size in pixels.
        List<Integer> blocks = new ArrayList<>();
        int[] largest = {1, 1};
        int[] own = {1, 1};
        for (int at = 6; at < 6 + 3 * frame.u8(5); at += 3) {
            int across = frame.u8(at + 1L) >> 4;
            int down = frame.u8(at + 1L) & 15;
            largest = new int[] {Math.max(largest[0], across), Math.max(largest[1], down)};
            for (int index = 0; index < components; index++) {
                if (header.u8(1 + 2L * index) == frame.u8(at)) {
                    blocks.addAll(Collections.nCopies(components == 1 ? 1 : across * down, header.u8(2 + 2L * index)));
                    own = components == 1 ? new int[] {across, down} : own;
                    long completed = (approximation & 15) == 0 ? -1L >>> (63 - last) & -1L << first : 0;
                    lacking.computeIfPresent(frame.u8(at), (id, coefficients) -> coefficients & ~completed);
                    break;
                }
            }
        }
        // A scan that only refines the coefficients cannot be followed without them.
        if (approximation >> 4 == 0) {
            long units = (long) Math.ceil(frame.u16(3) * own[0] / (8.0 * largest[0]))
                    * (long) Math.ceil(frame.u16(1) * own[1] / (8.0 * largest[1]));
            readUnits(units, blocks.stream().mapToInt(Integer::intValue).toArray(), first, last);
        }
    }

    private void readUnits(long units, int[] blocks, int first, int last) {
        for (long done = 0, restarts = 0; done < units; restarts++) {
            if (restarts > 0) {
                require((data[next + 1] & 255) == JpegSegments.FIRST_RESTART + (restarts - 1) % 8);
                next += 2;
            }
            count = 0;
            emptyBlocks = 0;
            for (long end = interval == 0 ? units : Math.min(units, done + interval); done < end; done++) {
                for (int block : blocks) {
                    readBlock(tables[block >> 4], tables[16 | (block & 15)], first, last);
                }
                require(count >= 0);
            }
            // Only padding may follow.
            int spare = 0;
            for (; count >= 8; count -= 8) {
                spare += (bits >> (count - 8) & 255) == 0 ? 0 : 1;
            }
            for (; data[next] != -1 || data[next + 1] == 0 || data[next + 1] == -1; next++) {
                spare += data[next] == 0 || data[next] == -1 ? 0 : 1;
            }
            require(spare <= SPARE_BYTES);
        }
    }

    private void readBlock(short[] dc, short[] ac, int first, int last) {
        if (first == 0) {
            int size = symbol(dc);
            count -= size;
        }
        if (emptyBlocks > 0) {
            emptyBlocks--;
            return;
        }
        for (int place = Math.max(1, first); place <= last; place++) {
            int symbol = symbol(ac);
            int zeros = symbol >> 4;
            if ((symbol & 15) == 0 && zeros < 15) {
                // The end of this block, and in a progressive scan of a run of blocks.
                count -= zeros;
                emptyBlocks = (1 << zeros) - 1 + (int) (bits >> count & (1 << zeros) - 1);
                return;
            }
            count -= symbol & 15;
            place += zeros;
            require(place <= last);
        }
    }

    /** Leaves enough bits for the value that follows the code. */
    private int symbol(short[] table) {
        if (count < 2 * LONGEST_CODE) {
            while (count <= 48 && (data[next] != -1 || data[next + 1] == 0)) {
                bits = bits << 8 | (data[next] & 255);
                count += 8;
                next += data[next] == -1 ? 2 : 1;
            }
        }
        int entry = table[
                (int) (count >= LONGEST_CODE ? bits >> (count - LONGEST_CODE) : bits << (LONGEST_CODE - count))
                        & 0xffff];
        require(entry != 0);
        count -= entry >> 8;
        return entry & 255;
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw MalformedFileException.truncated();
        }
    }
}
