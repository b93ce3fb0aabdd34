package dev.lensfx.internal.metadata;

import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.Log;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One directory of tags in a TIFF structure (TIFF 6.0, section 2), which EXIF and MPF use too. */
public final class TiffDirectory {
    public static final int BYTE = 1;
    public static final int SHORT = 3;
    public static final int LONG = 4;
    private static final int RATIONAL = 5;
    public static final int UNDEFINED = 7;
    public static final int SUBFILE_TYPE = 254;
    public static final int WIDTH = 256;
    public static final int HEIGHT = 257;
    public static final int PHOTOMETRIC = 262;
    public static final int ORIENTATION = 274;
    public static final int SAMPLES = 277;
    public static final int X_RESOLUTION = 282;
    private static final int SUB_DIRECTORIES = 330;
    private static final int MOST_RELATIVES = 16;

    /** By type. A rational is two numbers of four bytes. */
    private static final int[] BYTES_PER_VALUE = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

    /** {@code offset} is that of the values in the structure that they were read from. */
    public record Field(int type, long offset, ByteSlice values) {
        public static Field ofShort(long number) {
            return new Field(SHORT, 0, ByteSink.littleEndian().u16(number).toSlice());
        }

        /** A positive number as a rational, to four decimals as far as 32 bits allow. */
        public static Field ofRatio(double value) {
            int denominator = value == Math.rint(value) || value > 1e5 ? 1 : 10_000;
            ByteSink fraction =
                    ByteSink.littleEndian().u32(Math.round(value * denominator)).u32(denominator);
            return new Field(RATIONAL, 0, fraction.toSlice());
        }

        public int count() {
            return values.length() / BYTES_PER_VALUE[type];
        }

        public long number(int index) {
            int size = BYTES_PER_VALUE[type];
            long at = (long) index * size;
            return size == 1 ? values.u8(at) : size == 2 ? values.u16(at) : size == 4 ? values.u32(at) : values.s64(at);
        }

        /** Changes the first value in a copy of the structure that it was read from. */
        void patch(byte[] structure, int number) {
            int size = BYTES_PER_VALUE[type];
            byte[] bytes =
                    new ByteSink(values.order(), size).number(number, size).toByteArray();
            System.arraycopy(bytes, 0, structure, (int) offset, Math.min(size, values.length()));
        }

        /** One of so many equal parts of the values. */
        public Field part(int index, int parts) {
            long length = (long) (count() / parts) * BYTES_PER_VALUE[type];
            return new Field(type, offset + index * length, values.slice(index * length, length));
        }

        private byte[] valuesIn(ByteOrder order) {
            byte[] bytes = values.toArray();
            int size = type == RATIONAL || type == 10 ? 4 : BYTES_PER_VALUE[type];
            for (int index = 0; index < bytes.length && !values.order().equals(order); index++) {
                bytes[index] = (byte) values.u8(index ^ (size - 1));
            }
            return bytes;
        }
    }

    public final NavigableMap<Integer, Field> entries = new TreeMap<>();
    private final ByteSlice structure;
    private final long start;

    /** Where the offset of the next directory is stored. */
    private final long link;

    /** The first directory. */
    public static TiffDirectory of(ByteSlice bytes) {
        ByteSlice structure = bytes.order(bytes.has(0, "II") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        return new TiffDirectory(structure, isBig(structure) ? structure.s64(8) : structure.u32(4));
    }

    private static boolean isBig(ByteSlice structure) {
        return structure.u16(2) == 43;
    }

    /** The structure needs no header, as in a maker note. */
    TiffDirectory(ByteSlice structure, long start) {
        this.structure = structure;
        this.start = start;
        boolean big = isBig(structure);
        int word = big ? 8 : 4;
        long count = big ? structure.s64(start) : structure.u16(start);
        long at = start + (big ? 8 : 2);
        for (long index = 0; index < count; index++, at += 4 + 2L * word) {
            int type = structure.u16(at + 2);
            long values = big ? structure.s64(at + 4) : structure.u32(at + 4);
            long length =
                    type < BYTES_PER_VALUE.length && values <= structure.length() ? values * BYTES_PER_VALUE[type] : 0;
            long field = at + 4 + word;
            long offset = length <= word ? field : big ? structure.s64(field) : structure.u32(field);
            // Cameras and editors leave entries that point nowhere; readers pass over them.
            if (length > 0 && offset >= 0 && offset <= structure.length() - length) {
                entries.putIfAbsent(structure.u16(at), new Field(type, offset, structure.slice(offset, length)));
            }
        }
        this.link = at;
    }

    public long number(int tag, long fallback) {
        Field entry = entries.get(tag);
        return entry == null ? fallback : entry.number(0);
    }

    /** The first value of a tag of rationals; NaN if there is none. */
    public double ratio(int tag) {
        Field entry = entries.get(tag);
        return entry == null || entry.type() != RATIONAL
                ? Double.NaN
                : (double) entry.values().u32(0) / entry.values().u32(4);
    }

    public @Nullable ByteSlice bytes(int tag) {
        Field entry = entries.get(tag);
        return entry == null ? null : entry.values().order(ByteOrder.BIG_ENDIAN);
    }

    /** Changes a tag's first value, if the tag is there, in a copy of the structure. */
    public void patch(byte[] copy, int tag, int number) {
        Field entry = entries.get(tag);
        if (entry != null) {
            entry.patch(copy, number);
        }
    }

    /** The directory that a tag points to. */
    @Nullable
    TiffDirectory child(int tag) {
        long offset = number(tag, 0);
        return offset == 0 ? null : new TiffDirectory(structure, offset);
    }

    /** This directory, and the first few of those below and after it. Damaged ones are left out. */
    public List<TiffDirectory> family() {
        List<TiffDirectory> found = new ArrayList<>(List.of(this));
        for (int index = 0; index < found.size(); index++) {
            for (long offset : found.get(index).offsets()) {
                try {
                    if (offset != 0 && found.size() < MOST_RELATIVES) {
                        found.add(new TiffDirectory(structure, offset));
                    }
                } catch (MalformedFileException damaged) {
                    Log.debug(TiffDirectory.class, "A directory is damaged", damaged);
                }
            }
        }
        return found;
    }

    private List<Long> offsets() {
        List<Long> offsets = new ArrayList<>();
        Field below = entries.get(SUB_DIRECTORIES);
        for (int index = 0; below != null && index < Math.min(below.count(), MOST_RELATIVES); index++) {
            offsets.add(below.number(index));
        }
        if (link + (isBig(structure) ? 8 : 4) <= structure.length()) {
            offsets.add(isBig(structure) ? structure.s64(link) : structure.u32(link));
        }
        return offsets;
    }

    /**
     * Writes this directory with only some of its entries, and with none after it, into a blank structure of the same
     * length. It and the values keep their places. Returns where the last of them ends.
     */
    int rewrite(NavigableMap<Integer, Field> kept, byte[] blank) {
        if (isBig(structure)) {
            throw new MalformedFileException("EXIF data cannot be a BigTIFF");
        }
        ByteBuffer out = ByteBuffer.wrap(blank).order(structure.order()).position((int) start);
        int end = (int) Math.min(blank.length, start + 6 + 12L * kept.size());
        out.putShort((short) kept.size());
        for (Map.Entry<Integer, Field> tagged : kept.entrySet()) {
            Field entry = tagged.getValue();
            byte[] values = entry.values().toArray();
            out.putShort(tagged.getKey().shortValue())
                    .putShort((short) entry.type())
                    .putInt(entry.count());
            if (values.length <= 4) {
                out.put(Arrays.copyOf(values, 4));
            } else {
                out.putInt((int) entry.offset()).put((int) entry.offset(), values);
                end = Math.max(end, (int) entry.offset() + values.length);
            }
        }
        return end;
    }

    /** Appends a directory to a structure, and returns the entry that points to it. */
    static Field append(ByteSink out, NavigableMap<Integer, Field> entries) {
        ByteSink directory = new ByteSink(out.order(), 6 + 12 * entries.size()).u16(entries.size());
        entries.forEach((tag, entry) -> {
            byte[] values = entry.valuesIn(out.order());
            directory.u16(tag).u16(entry.type()).u32(entry.count());
            if (values.length <= 4) {
                directory.put(Arrays.copyOf(values, 4));
            } else {
                directory.u32(appendAligned(out, values));
            }
        });
        int offset = appendAligned(out, directory.u32(0).toByteArray());
        return new Field(LONG, 0, new ByteSink().u32(offset).toSlice());
    }

    /** The structure with a new first directory. */
    public static byte[] finish(ByteSink out, NavigableMap<Integer, Field> entries) {
        int first = (int) append(out, entries).number(0);
        return ByteBuffer.wrap(out.toByteArray())
                .order(out.order())
                .putShort(2, (short) 42)
                .putInt(4, first)
                .array();
    }

    private static int appendAligned(ByteSink out, byte[] bytes) {
        return out.number(0, out.size() % 2).put(bytes).size() - bytes.length;
    }
}
