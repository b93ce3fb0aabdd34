package dev.lensfx.internal.formats;

import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One part of an OpenEXR file ("OpenEXR File Layout"). OpenCV has the whole OpenEXR library in it, with every
 * compression, but reads only the first part and only channels called R, G, B, A or Y. So a part is repacked, without
 * unpacking its pixels, as a file in which the wanted channels have those names.
 */
final class ExrPart {
    /** What Blender stores where there is no surface. */
    static final double SKY = 1e10;

    private static final int TILED = 0x200;
    static final int LONG_NAMES = 0x400;
    static final int DEEP = 0x800;
    static final int MULTIPART = 0x1000;
    private static final int DWAA = 8;
    private static final int DWAB = 9;
    private static final int CHANNEL_FIELDS = 16;
    private static final int LONGEST_NAME = 255;
    private static final Set<String> COPIED = Set.of(
            "compression",
            "dataWindow",
            "displayWindow",
            "pixelAspectRatio",
            "screenWindowCenter",
            "screenWindowWidth",
            "tiles");

    /** {@code whole} includes the name, the type and the length. */
    private record Attribute(ByteSlice whole, ByteSlice value) {}

    private final ByteSlice file;
    private final Map<String, Attribute> attributes = new LinkedHashMap<>();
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
            attributes.put(
                    file.latin1(end, typeAt - 1L - end), new Attribute(file.slice(end, (long) next - end), value));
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
        boolean multipart = (file.s32(4) & MULTIPART) != 0;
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
        return attributes.containsKey("type") ? text("type").startsWith("deep") : (file.s32(4) & DEEP) != 0;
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
        return attributes.containsKey(name) ? value(name) : null;
    }

    /** By name, each as it stands in the header: its name, its type, its length and its value. */
    Map<String, ByteSlice> attributes() {
        Map<String, ByteSlice> all = new LinkedHashMap<>();
        attributes.forEach((name, attribute) -> all.put(name, attribute.whole()));
        return all;
    }

    /** What follows a channel's name in the list: its type, a flag, and its subsampling across and down. */
    ByteSlice channelFields(String name) {
        return Objects.requireNonNull(channels.get(name));
    }

    int compression() {
        return value("compression").u8(0);
    }

    boolean isTiled() {
        return attributes.containsKey("type") ? text("type").contains("tile") : (file.s32(4) & TILED) != 0;
    }

    /** NaN if the attribute is missing. */
    float number(String name) {
        ByteSlice value = find(name);
        return value == null || value.length() != Float.BYTES ? Float.NaN : Float.intBitsToFloat(value.s32(0));
    }

    private ByteSlice value(String name) {
        Attribute attribute = attributes.get(name);
        if (attribute == null) {
            throw new MalformedFileException("the file is damaged: its header lacks " + name);
        }
        return attribute.value();
    }

    /** A single-part file with some channels renamed. The new names must be in the same order as the old. */
    byte[] repacked(Map<String, String> names) {
        return repacked(names, false);
    }

    /**
     * With {@code integersAsFloats}, the wanted integer channels are declared as floats, so that no bit is converted.
     */
    byte[] repacked(Map<String, String> names, boolean integersAsFloats) {

        if (compression() > DWAB) {
            throw new MalformedFileException("its compression, such as HTJ2K, is newer than DWAB and"
                    + " not supported; save it with ZIP, PIZ or DWAA");
        }
        boolean hidesY = hidesY(names);
        boolean tiled = isTiled();
        Map<String, String> renamed = renamed(names, hidesY);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(file.slice(0, 4).toArray());
        out.writeBytes(ByteSlice.littleEndian(4)
                .putInt(2 | LONG_NAMES | (tiled ? TILED : 0))
                .array());
        writeAttribute(out, "channels\0chlist\0", channelList(renamed, integersAsFloats ? names.keySet() : Set.of()));
        writeAttribute(out, "lineOrder\0lineOrder\0", new byte[1]);
        attributes.forEach((name, attribute) ->
                out.writeBytes(COPIED.contains(name) ? attribute.whole().toArray() : new byte[0]));
        out.write(0);
        List<ByteSlice> data = chunks();
        if (isDwa() && !hidesY) {
            data = data.stream()
                    .map(chunk -> forRenamed(chunk, renamed, names.keySet(), tiled))
                    .toList();
        }
        ByteBuffer offsets = ByteBuffer.allocate(Long.BYTES * data.size()).order(ByteOrder.LITTLE_ENDIAN);
        long offset = (long) out.size() + offsets.capacity();
        for (ByteSlice chunk : data) {
            offsets.putLong(offset);
            offset += chunk.length();
        }
        out.writeBytes(offsets.array());
        for (ByteSlice chunk : data) {
            out.writeBytes(hidesY ? withoutRuleForY(chunk, tiled ? 20 : 8) : chunk.toArray());
        }
        return out.toByteArray();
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
            all.put(
                    channel,
                    wanted.getOrDefault(
                            channel, before + "!." + (hidesY ? channel.replaceFirst("(^|\\.)Y$", "$1y") : channel)));
        }
        return all;
    }

    private byte[] channelList(Map<String, String> renamed, Set<String> asFloats) {
        ByteArrayOutputStream list = new ByteArrayOutputStream();
        renamed.forEach((channel, name) -> {
            byte[] text = name.getBytes(StandardCharsets.UTF_8);
            if (text.length > LONGEST_NAME) {
                throw new MalformedFileException("the name of one of its channels is too long");
            }
            list.writeBytes(text);
            list.write(0);
            byte[] fields = channelFields(channel).toArray();
            if (asFloats.contains(channel) && fields[0] == ExrPixelType.UINT) {
                fields[0] = ExrPixelType.FLOAT;
            }
            list.writeBytes(fields);
        });
        list.write(0);
        return list.toByteArray();
    }

    boolean isDwa() {
        return compression() == DWAA || compression() == DWAB;
    }

    /** A chunk that compression would not have made smaller is stored as it is. */
    private ByteSlice forRenamed(ByteSlice chunk, Map<String, String> renamed, Set<String> wanted, boolean tiled) {
        ExrWindow data = window("dataWindow");
        long width = data.width();
        long height = Math.min(compression() == DWAA ? 32 : 256, data.y() + data.height() - chunk.s32(0));
        if (tiled) {
            // Only the full size is read, and not the smaller levels.
            if (chunk.s64(8) != 0) {
                return chunk;
            }
            ByteSlice tile = value("tiles");
            width = Math.min(tile.u32(0), data.width() - tile.u32(0) * chunk.s32(0));
            height = Math.min(tile.u32(4), data.height() - tile.u32(4) * chunk.s32(4));
        }
        if (width < 1 || height < 1) {
            throw MalformedFileException.truncated();
        }
        long plain = 0;
        Map<String, Integer> types = new LinkedHashMap<>();
        for (Map.Entry<String, ByteSlice> channel : channels.entrySet()) {
            ByteSlice fields = channel.getValue();
            types.put(channel.getKey(), fields.s32(0));
            plain += (fields.s32(0) == ExrPixelType.HALF ? 2 : 4)
                    * (width / Math.max(1, fields.s32(8)))
                    * (height / Math.max(1, fields.s32(12)));
        }
        int start = tiled ? 20 : 8;
        if (chunk.length() - start >= plain) {
            return chunk;
        }

        byte[] packed = new DwaChunk(chunk.from(start), plain)
                .forRenamed(types, renamed, wanted, (width + 7) / 8 * ((height + 7) / 8));
        return new ByteSlice(ByteSlice.littleEndian(start + packed.length)
                        .put(chunk.slice(0, start - 4L).toArray())
                        .putInt(packed.length)
                        .put(packed)
                        .array())
                .littleEndian();
    }

    /** Whether a channel that DWA did not pack as luminance is about to be called Y. */
    private boolean hidesY(Map<String, String> names) {
        return isDwa()
                && names.entrySet().stream()
                        .anyMatch(name ->
                                name.getValue().equals("Y") && !name.getKey().matches("(.*\\.)?[RGBY]"));
    }

    /** A DWA chunk lists its rules after 11 longs, each a name's ending and two bytes. The rule for Y moves to y. */
    private static byte[] withoutRuleForY(ByteSlice chunk, int dataStart) {
        byte[] copy = chunk.toArray();
        int rules = dataStart + 11 * Long.BYTES;
        if (chunk.length() > rules + 2 && chunk.s64(dataStart) == 2) {
            for (int at = rules + 2; at < rules + chunk.u16(rules); at = chunk.find(0, at) + 3) {
                if (chunk.has(at, "Y\0")) {
                    copy[at] = 'y';
                }
            }
        }
        return copy;
    }

    /**
     * Each from its coordinates on. A single part does not state their number: its table ends where the first begins.
     */
    List<ByteSlice> chunks() {
        int coordinates = isTiled() ? 16 : 4;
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

    static void writeAttribute(ByteArrayOutputStream out, String nameAndType, byte[] value) {
        out.writeBytes(nameAndType.getBytes(StandardCharsets.US_ASCII));
        out.writeBytes(ByteSlice.littleEndian(4).putInt(value.length).array());
        out.writeBytes(value);
    }

    private static String utf8(ByteSlice text) {
        return new String(text.toArray(), StandardCharsets.UTF_8);
    }

    static ExrWindow displayWindow(List<ExrPart> parts) {
        return parts.get(0).window("displayWindow");
    }
}
