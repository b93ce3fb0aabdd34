package dev.lensfx.internal.formats;

import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.Deflater;

/**
 * One chunk of an EXR with DWA compression. Its lossy channels hold their cosine coefficients one after another, in an
 * order that follows from their names. Renaming channels for OpenCV changes that order, so the wanted coefficients are
 * moved to where the decoder will look, and the others are left empty. OpenEXR still does all the arithmetic.
 *
 * @param planes by the channels' old names, in the file's order
 */
record DwaChunk(ByteSlice data, Map<String, ChannelPlane> planes) {

    /** Indexes into the header, which is 11 longs. */
    private static final int OTHER_PLAIN_BYTES = 1;

    private static final int OTHER_BYTES = 2;

    private static final int AC_BYTES = 3;
    private static final int DC_BYTES = 4;
    private static final int RLE_PLAIN_BYTES = 7;
    private static final int AC_COUNT = 8;
    private static final int DC_COUNT = 9;
    private static final int AC_METHOD = 10;
    private static final int HEADER_BYTES = 11 * Long.BYTES;

    private static final int DEFLATED = 1;
    private static final short END_OF_BLOCK = (short) 0xff00;
    private static final int BLOCK = 64;

    /** What {@link #roleOf} gives besides 0, 1 and 2 for red, green and blue. */
    private static final int LOSSY_ALONE = -1;

    private static final int LOSSLESS = -2;

    /** A run of blocks that moves: where it starts in the old order and in the new, and how many there are. */
    private record Move(int from, int to, int blocks) {}

    /** One channel's samples in the chunk. */
    record ChannelPlane(int type, long width, long height) {
        long bytes() {
            return ExrPixelType.bytesOf(type) * width * height;
        }
    }

    /** The size of the chunk's pixels when they are unpacked. */
    long plainBytes() {
        return planes.values().stream().mapToLong(ChannelPlane::bytes).sum();
    }

    /** OpenEXR does not check that a chunk holds all of its samples, and fills the rest from stale memory. */
    void checkComplete() {
        long blocks = 0;
        long losslessBytes = 0;
        for (Map.Entry<String, ChannelPlane> channel : planes.entrySet()) {
            ChannelPlane plane = channel.getValue();
            if (roleOf(channel.getKey(), plane.type()) == LOSSLESS) {
                losslessBytes += plane.bytes();
            } else {
                blocks += (plane.width() + 7) / 8 * ((plane.height() + 7) / 8);
            }
        }
        long held = (field(OTHER_BYTES) > 0 ? field(OTHER_PLAIN_BYTES) : 0) + field(RLE_PLAIN_BYTES);
        if (held < losslessBytes
                || field(DC_COUNT) != blocks
                || (blocks > 0 && Math.min(field(AC_BYTES), field(DC_BYTES)) <= 0)) {
            throw MalformedFileException.truncated();
        }
    }

    private long field(int index) {
        return data.s64((long) Long.BYTES * index);
    }

    /**
     * The chunk for a file whose channels have been renamed.
     *
     * @param renamed the new name of each channel
     * @param wanted the old names of those that will be read
     * @param blocks how many blocks of 8 by 8 pixels one channel has
     */
    byte[] forRenamed(Map<String, String> renamed, Set<String> wanted, long blocks) {
        Map<String, ChannelPlane> newChannels = new LinkedHashMap<>();
        planes.forEach((name, plane) -> newChannels.put(renamed.getOrDefault(name, name), plane));
        List<List<String>> before = codingOrder(planes);
        List<List<String>> after = codingOrder(newChannels);
        List<Move> moves = new ArrayList<>();
        for (List<String> unit : before) {
            List<String> same =
                    unit.stream().map(name -> renamed.getOrDefault(name, name)).toList();
            if (wanted.containsAll(unit) && after.contains(same)) {
                long from = blocks * channelsBefore(before, unit);
                long to = blocks * channelsBefore(after, same);
                if (Math.max(from, to) + blocks * unit.size() > Math.min(field(DC_COUNT), Integer.MAX_VALUE)) {
                    throw MalformedFileException.truncated();
                }
                moves.add(new Move((int) from, (int) to, (int) blocks * unit.size()));
            }
        }
        if (moves.stream().anyMatch(move -> move.from() != move.to())) {
            return moved(moves);
        }
        if (wanted.stream().anyMatch(name -> before.stream().anyMatch(unit -> unit.contains(name)))) {
            // Damaged codes may end before the last block does, and OpenEXR would read on.
            afterBlocks(acCodes(), 0, field(DC_COUNT));
        }
        return data.toArray();
    }

    private static long channelsBefore(List<List<String>> order, List<String> unit) {
        return order.subList(0, order.indexOf(unit)).stream()
                .mapToLong(List::size)
                .sum();
    }

    private long acStart() {
        return HEADER_BYTES + (field(0) < 2 ? 0L : data.u16(HEADER_BYTES)) + field(OTHER_BYTES);
    }

    private byte[] moved(List<Move> moves) {
        long acStart = acStart();
        ByteSlice packedAc = data.slice(acStart, field(AC_BYTES));
        ByteSlice packedDc = data.slice(acStart + packedAc.length(), field(DC_BYTES));
        short[] ac = onlyAc(moves);
        ByteBuffer acBytes = ByteBuffer.allocate(2 * ac.length).order(ByteOrder.LITTLE_ENDIAN);
        acBytes.asShortBuffer().put(ac);
        byte[] newAc = Zlib.deflate(acBytes.array(), Deflater.BEST_SPEED);
        byte[] newDc = Zlib.deflate(onlyDc(packedDc, moves), Deflater.BEST_SPEED);
        ByteSlice rest = data.from(acStart + packedAc.length() + packedDc.length());
        ByteBuffer chunk = ByteBuffer.allocate((int) acStart + newAc.length + newDc.length + rest.length())
                .order(ByteOrder.LITTLE_ENDIAN);
        if (chunk.capacity() >= plainBytes()) {
            throw new MalformedFileException(
                    "DWA compression has not made it smaller, which hides this layer; save it with ZIP");
        }
        chunk.put(data.slice(0, acStart).toBuffer()).put(newAc).put(newDc).put(rest.toBuffer());
        return chunk.putLong(Long.BYTES * AC_BYTES, newAc.length)
                .putLong(Long.BYTES * DC_BYTES, newDc.length)
                .putLong(Long.BYTES * AC_COUNT, ac.length)
                .putLong(Long.BYTES * AC_METHOD, DEFLATED)
                .array();
    }

    /**
     * The lossy channels: first each layer's red, green and blue together, by the layers' names, then the rest alone.
     */
    private List<List<String>> codingOrder(Map<String, ChannelPlane> channels) {
        Map<String, Map<Integer, String>> layers = new TreeMap<>();
        Set<String> alone = new LinkedHashSet<>();
        channels.forEach((name, plane) -> {
            int role = roleOf(name, plane.type());
            if (role != LOSSLESS) {
                alone.add(name);
            }
            if (role >= 0) {
                String layer = name.substring(0, Math.max(0, name.lastIndexOf('.')));
                layers.computeIfAbsent(layer, key -> new TreeMap<>()).put(role, name);
            }
        });
        List<List<String>> order = new ArrayList<>();
        for (Map<Integer, String> colours : layers.values()) {
            if (colours.size() == 3) {
                order.add(List.copyOf(colours.values()));
                alone.removeAll(colours.values());
            }
        }
        alone.forEach(name -> order.add(List.of(name)));
        return order;
    }

    /**
     * Each of the chunk's rules is a name's ending, a byte with the colour, the scheme and a flag for any case, and a
     * type.
     */
    private int roleOf(String channel, int type) {
        String ending = channel.substring(channel.lastIndexOf('.') + 1);
        if (field(0) < 2) {
            // The first versions have no rules in the chunk.
            int place = List.of("r", "g", "b", "red", "green", "blue", "r", "grn", "blu", "y", "by", "ry")
                    .indexOf(ending.toLowerCase(Locale.ROOT));
            return type == ExrPixelType.UINT || place < 0 ? LOSSLESS : place < 9 ? place % 3 : LOSSY_ALONE;
        }
        ByteSlice rules = data.slice(HEADER_BYTES, data.u16(HEADER_BYTES));
        int role = LOSSLESS;
        for (int at = 2; at < rules.length(); at = rules.find(0, at) + 3) {
            int end = rules.find(0, at);
            String name = rules.latin1(at, (long) end - at);
            int flags = rules.u8(end + 1L);
            if (rules.u8(end + 2L) == type
                    && ((flags & 1) != 0 ? name.equalsIgnoreCase(ending) : name.equals(ending))) {
                role = (flags >> 2 & 3) == 1 ? (flags >> 4) - 1 : LOSSLESS;
            }
        }
        return role;
    }

    private short[] acCodes() {
        if (field(AC_COUNT) < field(DC_COUNT)
                || field(AC_COUNT) > Math.min(BLOCK * field(DC_COUNT), Integer.MAX_VALUE / 4)) {
            throw MalformedFileException.truncated();
        }
        ByteSlice packed = data.slice(acStart(), field(AC_BYTES));
        if (field(AC_METHOD) != DEFLATED) {
            return ExrHuffman.decode(packed, (int) field(AC_COUNT));
        }
        byte[] plain = ExrZip.inflate(packed, 2 * field(AC_COUNT));
        short[] codes = new short[plain.length / 2];
        ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().get(codes);
        return codes;
    }

    private short[] onlyAc(List<Move> moves) {
        short[] all = acCodes();
        short[] only = new short[(int) (all.length + field(DC_COUNT))];
        Arrays.fill(only, END_OF_BLOCK);
        // An empty block is one code. This counts the further codes of the blocks that have been copied.
        int extra = 0;
        for (Move move :
                moves.stream().sorted(Comparator.comparingInt(Move::to)).toList()) {
            int from = afterBlocks(all, 0, move.from());
            int length = afterBlocks(all, from, move.blocks()) - from;
            System.arraycopy(all, from, only, move.to() + extra, length);
            extra += length - move.blocks();
        }
        return Arrays.copyOf(only, (int) field(DC_COUNT) + extra);
    }

    /** Skips so many blocks of AC codes. A code is a coefficient, or with a high byte of 0xff a run of zeros. */
    private static int afterBlocks(short[] codes, int from, long blocks) {
        int at = from;
        for (long block = 0; block < blocks; block++) {
            int place = 1;
            while (place < BLOCK) {
                if (at == codes.length) {
                    throw MalformedFileException.truncated();
                }
                short code = codes[at++];
                place += code == END_OF_BLOCK ? BLOCK : code >> 8 == -1 ? code & 0xff : 1;
            }
        }
        return at;
    }

    /**
     * Moves the DC coefficients, one for each block. They lie as in {@link ExrZip}: low bytes, then high bytes, as
     * differences.
     */
    private byte[] onlyDc(ByteSlice packed, List<Move> moves) {
        byte[] all = ExrZip.fromDifferences(ExrZip.inflate(packed, 2 * field(DC_COUNT)));
        byte[] only = new byte[all.length];
        for (Move move : moves) {
            System.arraycopy(all, move.from(), only, move.to(), move.blocks());
            System.arraycopy(all, all.length / 2 + move.from(), only, all.length / 2 + move.to(), move.blocks());
        }
        return ExrZip.toDifferences(only);
    }
}
