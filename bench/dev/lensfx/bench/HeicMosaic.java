package dev.lensfx.bench;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Builds a large HEIC file (ISO/IEC 23008-12) as a phone lays it out: the photo and its gain map are grids of coded
 * tiles. No free tool writes the gain map. Each grid repeats one tile, so only two small pictures have to be encoded.
 */
final class HeicMosaic {
    private record Item(String type, ByteBuffer data, List<byte[]> properties) {}

    private final List<Item> items = new ArrayList<>();
    private final List<byte[]> references = new ArrayList<>();

    private HeicMosaic() {}

    /** {@code photo} and {@code gain} are HEIC files that hold one coded picture each. */
    static byte[] of(byte[] photo, byte[] gain, int across, int down) {
        HeicMosaic file = new HeicMosaic();
        int primary = file.grid(photo, across, down);
        int gainMap = file.grid(gain, across, down);
        // ISO 21496-1, in fractions: a headroom of 0 and of 2 stops, gains from 0 to 2 stops, a gamma of 1 and no
        // offsets.
        file.derive(
                file.add("tmap", join("\0", 0, "@", 0, 1, 2, 1, 0, 1, 2, 1, 1, 1, 0, 1, 0, 1), List.of()),
                List.of(primary, gainMap));
        return file.toBytes(primary);
    }

    private int grid(byte[] tile, int across, int down) {
        int size = indexOf(tile, "ispe");
        int width = ByteBuffer.wrap(tile).getInt(size + 8) * across;
        int height = ByteBuffer.wrap(tile).getInt(size + 12) * down;
        List<byte[]> properties = List.of(boxAt(tile, indexOf(tile, "hvcC")), boxAt(tile, size));
        byte[] coded = Arrays.copyOfRange(tile, indexOf(tile, "mdat") + 4, tile.length);
        List<Integer> tiles = new ArrayList<>();
        while (tiles.size() < across * down) {
            tiles.add(add("hvc1", coded, properties));
        }
        int grid = add(
                "grid",
                join((down - 1) << 8 | (across - 1), (short) width, (short) height),
                List.of(box("ispe", 0, width, height)));
        derive(grid, tiles);
        return grid;
    }

    private int add(String type, byte[] data, List<byte[]> properties) {
        items.add(new Item(type, ByteBuffer.wrap(data), properties));
        return items.size();
    }

    private void derive(int item, List<Integer> inputs) {
        references.add(box(
                "dimg",
                (short) item,
                (short) inputs.size(),
                inputs.stream().map(Integer::shortValue).toList()));
    }

    /** The data comes before its description, so its offsets are known at once. */
    private byte[] toBytes(int primary) {
        byte[] start = box("ftyp", "heic", 0, "mif1heic");
        List<byte[]> data = new ArrayList<>();
        List<byte[]> entries = new ArrayList<>();
        List<byte[]> locations = new ArrayList<>();
        List<byte[]> properties = new ArrayList<>();
        List<Object> associations = new ArrayList<>();
        int offset = start.length + 8;
        for (Item item : items) {
            short id = (short) (data.size() + 1);
            data.add(item.data().array());
            entries.add(box("infe", 2 << 24 | (id == primary ? 0 : 1), id, (short) 0, item.type(), "\0"));
            locations.add(join(id, (short) 0, (short) 1, offset, item.data().capacity()));
            offset += item.data().capacity();
            associations.add(join(id, (byte) item.properties().size()));
            for (byte[] property : item.properties()) {
                if (!properties.contains(property)) {
                    properties.add(property);
                }
                associations.add((byte) (properties.indexOf(property) + 1));
            }
        }
        short count = (short) items.size();
        return join(
                start,
                box("mdat", data),
                box(
                        "meta",
                        0,
                        box("hdlr", 0, 0, "pict", new byte[13]),
                        box("pitm", 0, (short) primary),
                        box("iloc", 0, (short) 0x4400, count, locations),
                        box("iinf", 0, count, entries),
                        box("iref", 0, references),
                        box("iprp", box("ipco", properties), box("ipma", 0, items.size(), associations))));
    }

    private static int indexOf(byte[] file, String type) {
        return new String(file, StandardCharsets.ISO_8859_1).indexOf(type);
    }

    private static byte[] boxAt(byte[] file, int type) {
        return Arrays.copyOfRange(
                file, type - 4, type - 4 + ByteBuffer.wrap(file).getInt(type - 4));
    }

    private static byte[] box(String type, Object... content) {
        byte[] bytes = join(content);
        return join(8 + bytes.length, type, bytes);
    }

    /** Numbers are big-endian, in the size of their Java type. */
    private static byte[] join(Object... parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (Object part : parts) {
            if (part instanceof Integer number) {
                bytes.writeBytes(ByteBuffer.allocate(4).putInt(number).array());
            } else if (part instanceof Short number) {
                bytes.writeBytes(ByteBuffer.allocate(2).putShort(number).array());
            } else if (part instanceof Byte number) {
                bytes.write(number);
            } else if (part instanceof List<?> list) {
                bytes.writeBytes(join(list.toArray()));
            } else {
                bytes.writeBytes(
                        part instanceof String text ? text.getBytes(StandardCharsets.ISO_8859_1) : (byte[]) part);
            }
        }
        return bytes.toByteArray();
    }
}
