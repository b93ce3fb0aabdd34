package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One part of an OpenEXR file ("OpenEXR File Layout"). OpenCV has the whole OpenEXR library in it, with every
 * compression, but reads only the first part and only channels called R, G, B, A or Y. So a part is repacked, without
 * unpacking its pixels, as a file in which the wanted channels have those names.
 */
final class ExrPart {
    /** What Blender stores where there is no surface. */
    static final double SKY = 1e10;

    private static final int DWAA = 8;
    private static final int DWAB = 9;
    private static final int CHANNEL_FIELDS = 16;
    private static final int LONGEST_NAME = 255;
    private static final Pattern COPIED = Pattern.compile(
            "compression|dataWindow|displayWindow|pixelAspectRatio|screenWindowCenter|screenWindowWidth|tiles");

    /** The pixels of one chunk, and where they lie. */
    record Piece(ExrWindow window, ByteSlice packed) {}

    private final ByteSlice file;
    /** By name, each as it stands in the header: its name, its type, its length and its value. */
    private final Map<String, ByteSlice> attributes = new LinkedHashMap<>();

    private final Map<String, ByteSlice> values = new HashMap<>();
    private final Map<String, ByteSlice> channels = new LinkedHashMap<>();
    private int end;
    private long table;
    private long chunks;

    private ExrPart(ByteSlice file, int start) {
        this.file = file;
        for (end = start; file.u8(end) != 0; ) {
            int typeAt = file.find(0, end) + 1;
            int lengthAt = file.find(0, typeAt) + 1;
            ByteSlice value = file.slice(lengthAt + 4L, file.u32(lengthAt));
            int next = lengthAt + 4 + value.length();
            String name = file.latin1(end, typeAt - 1L - end);
            attributes.put(name, file.slice(end, (long) next - end));
            values.put(name, value);
            end = next;
        }
        end++;
        ByteSlice list = value("channels");
        for (int at = 0; list.u8(at) != 0; ) {
            int fields = list.find(0, at) + 1;
            channels.put(utf8(list.slice(at, fields - 1L - at)), list.slice(fields, CHANNEL_FIELDS));
            at = fields + CHANNEL_FIELDS;
        }
    }

    static List<ExrPart> all(ByteSlice bytes) {
        ByteSlice file = bytes.littleEndian();
        boolean multipart = (file.s32(4) & ExrDraft.MULTIPART) != 0;
        List<ExrPart> parts = new ArrayList<>();
        int offset = 8;
        do {
            parts.add(new ExrPart(file, offset));
            offset = parts.get(parts.size() - 1).end;
        } while (multipart && file.u8(offset) != 0);
        long table = offset + (multipart ? 1L : 0L);
        for (ExrPart part : parts) {
            part.table = table;
            part.chunks = multipart ? part.value("chunkCount").u32(0) : -1;
            table += Long.BYTES * part.chunks;
        }
        return parts;
    }

    List<String> channels() {
        return List.copyOf(channels.keySet());
    }

    boolean isDeep() {
        return attributes.containsKey("type") ? text("type").startsWith("deep") : (file.s32(4) & ExrDraft.DEEP) != 0;
    }

    /** Empty if the attribute is missing. */
    String text(String name) {
        return attributes.containsKey(name) ? utf8(value(name)) : "";
    }

    ExrWindow window(String name) {
        return ExrWindow.of(value(name));
    }

    @Nullable
    ByteSlice find(String name) {
        return values.get(name);
    }

    Map<String, ByteSlice> attributes() {
        return Collections.unmodifiableMap(attributes);
    }

    /** What follows a channel's name in the list: its type, a flag, and its subsampling across and down. */
    ByteSlice channelFields(String name) {
        return Objects.requireNonNull(channels.get(name));
    }

    boolean isSubsampled(String channel) {
        return channelFields(channel).s32(8) != 1 || channelFields(channel).s32(12) != 1;
    }

    int typeOf(String channel) {
        return channelFields(channel).s32(0);
    }

    int compression() {
        return value("compression").u8(0);
    }

    private boolean isTiled() {
        return attributes.containsKey("type") ? text("type").contains("tile") : (file.s32(4) & ExrDraft.TILED) != 0;
    }

    /** NaN if the attribute is missing. */
    float number(String name) {
        ByteSlice value = find(name);
        return value == null || value.length() != Float.BYTES ? Float.NaN : Float.intBitsToFloat(value.s32(0));
    }

    private ByteSlice value(String name) {
        ByteSlice value = find(name);
        if (value == null) {
            throw new MalformedFileException("the file is damaged: its header lacks " + name);
        }
        return value;
    }

    /**
     * A single-part file with some channels renamed. The new names must be in the same order as the old. With {@code
     * integersAsFloats}, the wanted integer channels are declared as floats, so that no bit is converted.
     */
    byte[] repacked(Map<String, String> names, boolean integersAsFloats) {
        if (compression() > DWAB) {
            throw new MalformedFileException("its compression, such as HTJ2K, is newer than DWAB and"
                    + " not supported; save it with ZIP, PIZ or DWAA");
        }
        if (names.keySet().stream().anyMatch(name -> "A".equals(names.get(name)) && isSubsampled(name))) {
            throw new MalformedFileException("its alpha is subsampled, which is not supported");
        }
        boolean hidesY = hidesY(names);
        Map<String, String> renamed = renamed(names, hidesY);
        ExrDraft draft = new ExrDraft();
        draft.putChannels(channelList(renamed, integersAsFloats ? names.keySet() : Set.of()));
        draft.put("lineOrder", "lineOrder", new byte[1]);
        attributes.forEach((name, whole) -> {
            if (COPIED.matcher(name).matches()) {
                draft.attributes.put(name, whole);
            }
        });
        if (compression() <= ExrZip.ZIP) {
            checkChunkSizes();
        }
        draft.chunks.addAll(
                isDwa()
                        ? chunks().parallelStream()
                                .map(chunk -> forRenamed(chunk, renamed, names.keySet(), hidesY))
                                .toList()
                        : chunks());
        return ExrDraft.assemble(ExrDraft.LONG_NAMES | (isTiled() ? ExrDraft.TILED : 0), List.of(draft));
    }

    /**
     * The new name of every channel. Pixels are stored in the order of the names, so each channel that is not wanted is
     * named to sort after the last wanted one. It keeps its own name at the end, by which DWA tells how it was packed.
     */
    private Map<String, String> renamed(Map<String, String> wanted, boolean hidesY) {
        Map<String, String> all = new LinkedHashMap<>();
        String before = "";
        for (String channel : channels.keySet()) {
            before = wanted.getOrDefault(channel, before);
            String ending = hidesY ? channel.replaceFirst("(^|\\.)Y$", "$1y") : channel;
            all.put(channel, wanted.getOrDefault(channel, before + "!." + ending));
        }
        return all;
    }

    private Map<String, ByteSlice> channelList(Map<String, String> renamed, Set<String> asFloats) {
        Map<String, ByteSlice> list = new LinkedHashMap<>();
        renamed.forEach((channel, name) -> {
            if (name.getBytes(StandardCharsets.UTF_8).length > LONGEST_NAME) {
                throw new MalformedFileException("the name of one of its channels is too long");
            }
            byte[] fields = channelFields(channel).toArray();
            if (asFloats.contains(channel) && fields[0] == ExrPixelType.UINT) {
                fields[0] = ExrPixelType.FLOAT;
            }
            list.put(name, new ByteSlice(fields));
        });
        return list;
    }

    boolean isDwa() {
        return compression() == DWAA || compression() == DWAB;
    }

    /** The length of the coordinates with which a chunk starts. The length of its data follows them. */
    private int coordinateBytes() {
        return isTiled() ? 16 : 4;
    }

    /**
     * For a chunk without compression, or in RLE, ZIP or DWA. Null for a tile of a smaller level, since only the full
     * size is read.
     */
    @Nullable
    Piece pieceOf(ByteSlice chunk) {
        ExrWindow data = window("dataWindow");
        ByteSlice packed = chunk.from(coordinateBytes() + 4L);
        if (!isTiled()) {
            int rows = compression() == DWAB ? 256 : compression() == DWAA ? 32 : ExrZip.rowsPerChunk(compression());
            return new Piece(data.rows(chunk.s32(0), rows), packed);
        }
        long width = value("tiles").u32(0);
        long height = value("tiles").u32(4);
        ExrWindow tile =
                new ExrWindow(data.x() + width * chunk.s32(0), data.y() + height * chunk.s32(4), width, height);
        return chunk.s64(8) == 0 ? new Piece(tile.intersection(data), packed) : null;
    }

    /**
     * OpenEXR fills what a chunk lacks from stale memory. ZIP has a checksum, and a damaged header shows in its
     * first chunk or its last, so its others are not unpacked twice.
     */
    private void checkChunkSizes() {
        List<Piece> pieces =
                chunks().stream().map(this::pieceOf).filter(Objects::nonNull).toList();
        for (int index = 0; index < pieces.size(); index++) {
            if (compression() < ExrZip.ZIPS || index == 0 || index == pieces.size() - 1) {
                ByteSlice packed = pieces.get(index).packed();
                long plain = planesOf(pieces.get(index)).values().stream()
                        .mapToLong(DwaChunk.ChannelPlane::bytes)
                        .sum();
                // Deflate packs by 1032 at most, and RLE by less.
                if (plain > Math.min(1032L * packed.length(), Integer.MAX_VALUE)) {
                    throw MalformedFileException.truncated();
                }
                ExrZip.unpack(packed, compression(), (int) plain);
            }
        }
    }

    private Map<String, DwaChunk.ChannelPlane> planesOf(Piece piece) {
        ExrWindow window = piece.window();
        if (window.isEmpty()) {
            throw MalformedFileException.truncated();
        }
        Map<String, DwaChunk.ChannelPlane> planes = new LinkedHashMap<>();
        for (String channel : channels.keySet()) {
            ByteSlice fields = channelFields(channel);
            planes.put(
                    channel,
                    new DwaChunk.ChannelPlane(
                            typeOf(channel),
                            samples(window.x(), window.width(), fields.s32(8)),
                            samples(window.y(), window.height(), fields.s32(12))));
        }
        return planes;
    }

    /** A subsampled channel has its samples at the multiples of its step. */
    private static long samples(long start, long length, int step) {
        return Math.floorDiv(start + length - 1, Math.max(1, step)) - Math.floorDiv(start - 1, Math.max(1, step));
    }

    /** A chunk that compression would not have made smaller is stored as it is. */
    private ByteSlice forRenamed(ByteSlice chunk, Map<String, String> renamed, Set<String> wanted, boolean hidesY) {
        Piece piece = pieceOf(chunk);
        if (piece == null) {
            return chunk;
        }
        ExrWindow window = piece.window();
        DwaChunk dwa = new DwaChunk(piece.packed(), planesOf(piece));
        if (piece.packed().length() >= dwa.plainBytes()) {
            return chunk;
        }

        dwa.checkComplete();
        if (hidesY) {
            return withoutRuleForY(chunk);
        }
        byte[] packed = dwa.forRenamed(renamed, wanted, (window.width() + 7) / 8 * ((window.height() + 7) / 8));
        return ByteSink.littleEndian()
                .put(chunk.slice(0, coordinateBytes()))
                .u32(packed.length)
                .put(packed)
                .toSlice();
    }

    /** Whether a channel that DWA did not pack as luminance is about to be called Y. */
    private boolean hidesY(Map<String, String> names) {
        return isDwa()
                && names.entrySet().stream()
                        .anyMatch(name ->
                                name.getValue().equals("Y") && !name.getKey().matches("(.*\\.)?[RGBY]"));
    }

    /** A DWA chunk lists its rules after 11 longs, each a name's ending and two bytes. The rule for Y moves to y. */
    private ByteSlice withoutRuleForY(ByteSlice chunk) {
        int dataStart = coordinateBytes() + 4;
        byte[] copy = chunk.toArray();
        int rules = dataStart + 11 * Long.BYTES;
        if (chunk.length() > rules + 2 && chunk.s64(dataStart) == 2) {
            for (int at = rules + 2; at < rules + chunk.u16(rules); at = chunk.find(0, at) + 3) {
                if (chunk.has(at, "Y\0")) {
                    copy[at] = 'y';
                }
            }
        }
        return new ByteSlice(copy);
    }

    /**
     * Each from its coordinates on. A single part does not state their number: its table ends where the first begins.
     */
    List<ByteSlice> chunks() {
        int coordinates = coordinateBytes();
        List<ByteSlice> found = new ArrayList<>();
        long tableEnd = chunks < 0 ? file.length() : table + Long.BYTES * chunks;
        long total = 0;
        for (long entry = table; entry < tableEnd; entry += Long.BYTES) {
            // In a multi-part file, each chunk starts with its part's number.
            long start = file.s64(entry) + (chunks < 0 ? 0 : 4);
            tableEnd = chunks < 0 ? Math.min(tableEnd, start) : tableEnd;
            // Deep data states three lengths: of a packed table, of the packed samples, and of the unpacked ones.
            long length = isDeep()
                    ? 3L * Long.BYTES + file.s64(start + coordinates) + file.s64(start + coordinates + Long.BYTES)
                    : Integer.BYTES + file.u32(start + coordinates);
            ByteSlice chunk = file.slice(start, coordinates + length);
            total += chunk.length();
            if (start <= entry || total > file.length()) {
                throw MalformedFileException.truncated();
            }
            found.add(chunk);
        }
        if (found.isEmpty()) {
            throw MalformedFileException.truncated();
        }
        return found;
    }

    static String utf8(ByteSlice text) {
        return new String(text.toArray(), StandardCharsets.UTF_8);
    }

    static ExrWindow displayWindow(List<ExrPart> parts) {
        return parts.get(0).window("displayWindow");
    }
}
