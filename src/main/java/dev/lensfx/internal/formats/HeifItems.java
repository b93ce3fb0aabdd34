package dev.lensfx.internal.formats;

import dev.lensfx.internal.metadata.ByteSink;
import dev.lensfx.internal.metadata.Orientation;
import dev.lensfx.internal.pixels.Cicp;
import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The items of a HEIF file (ISO/IEC 23008-12, and 14496-12 section 8.11): what each is, what it belongs to, and its
 * data. libheif before 1.18 refuses a file in which one item belongs to two, and shows no gain map of ISO 21496-1.
 */
final class HeifItems {
    private static final int FULL_BOX = 4;
    private static final int LARGEST_DATA = 16 << 20;
    /** The type of a box that readers skip. */
    private static final String FREE = "free";
    /** Items that are no coded pictures. libheif would refuse the whole file for a fault in one of them. */
    private static final Set<String> READ_HERE = Set.of("tmap", "Exif", "mime", "uri ");

    /** {@code offset} is that of the box in the file, and {@code start} that of its content. */
    private record Box(String type, int offset, int start, ByteSlice content) {
        int end() {
            return start + content.length();
        }
    }

    private record Reference(String type, long from, List<Long> to) {}

    /** Reads numbers of any width one after another. */
    private static final class Fields {
        private final ByteSlice bytes;
        private long at;

        Fields(ByteSlice bytes, long start) {
            this.bytes = bytes;
            this.at = start;
        }

        long next(int width) {
            long value = 0;
            for (int index = 0; index < width; index++) {
                value = value << 8 | bytes.u8(at++);
            }
            return value;
        }
    }

    private final ByteSlice file;
    private final Map<String, Box> meta = new HashMap<>();
    private final Map<Long, Box> entries = new HashMap<>();
    private final List<Reference> references = new ArrayList<>();
    private final Map<Long, List<Box>> properties = new HashMap<>();

    HeifItems(ByteSlice file) {
        this.file = file;
        Box box = boxAt(0, file.length());
        while (!box.type().equals("meta")) {
            box = boxAt(box.end(), file.length());
        }
        children(box, FULL_BOX).forEach(child -> meta.putIfAbsent(child.type(), child));
        Box list = box("iinf");
        for (Box entry : children(list, FULL_BOX + idBytes(list, 1))) {
            entries.put(new Fields(entry.content(), FULL_BOX).next(idBytes(entry, 3)), entry);
        }
        Box links = meta.get("iref");
        if (links != null) {
            children(links, FULL_BOX).forEach(link -> references.add(reference(link, idBytes(links, 1))));
        }
        readProperties(children(box("iprp"), 0));
    }

    private Box boxAt(int offset, int end) {
        long size = file.u32(offset);
        int header = size == 1 ? 16 : 8;
        long length = size == 1 ? file.s64(offset + 8L) : size == 0 ? end - (long) offset : size;
        ByteSlice content = file.slice(0, end).slice(offset + (long) header, length - header);
        return new Box(file.latin1(offset + 4L, 4), offset, offset + header, content);
    }

    private List<Box> children(Box parent, int skipped) {
        List<Box> children = new ArrayList<>();
        int offset = parent.start() + skipped;
        while (offset <= parent.end() - 8) {
            Box child = boxAt(offset, parent.end());
            children.add(child);
            offset = child.end();
        }
        return children;
    }

    private Box box(String type) {
        Box box = meta.get(type);
        if (box == null) {
            throw new MalformedFileException("the file is damaged: it lacks its " + type + " box");
        }
        return box;
    }

    /** The width of an item ID in a box. It is 4 bytes from some version of each box on, and else 2. */
    private static int idBytes(Box box, int wideFrom) {
        return box.content().u8(0) >= wideFrom ? 4 : 2;
    }

    private static Reference reference(Box link, int idBytes) {
        Fields fields = new Fields(link.content(), 0);
        long from = fields.next(idBytes);
        List<Long> to = new ArrayList<>();
        for (long left = fields.next(2); left > 0; left--) {
            to.add(fields.next(idBytes));
        }
        return new Reference(link.type(), from, to);
    }

    private void readProperties(List<Box> boxes) {
        List<Box> all = boxes.isEmpty() ? List.of() : children(boxes.get(0), 0);
        for (Box links : boxes.stream().filter(box -> box.type().equals("ipma")).toList()) {
            Fields fields = new Fields(links.content(), FULL_BOX);
            boolean wide = (links.content().u8(3) & 1) != 0;
            for (long left = fields.next(4); left > 0; left--) {
                List<Box> own = properties.computeIfAbsent(fields.next(idBytes(links, 1)), id -> new ArrayList<>());
                for (long count = fields.next(1); count > 0; count--) {
                    // The first bit says whether it is essential.
                    int index = (int) (wide ? fields.next(2) & 0x7fff : fields.next(1) & 0x7f);
                    if (index > 0 && index <= all.size()) {
                        own.add(all.get(index - 1));
                    }
                }
            }
        }
    }

    /** Whether the file's brands announce an animation or a burst beside the photo. */
    boolean hasSequence() {
        ByteSlice brands = boxAt(0, file.length()).content();
        return brands.latin1(0, Math.min(256, brands.length())).matches("(?s)(.{4})*(msf1|avis).*");
    }

    long primary() {
        return new Fields(box("pitm").content(), FULL_BOX).next(idBytes(box("pitm"), 1));
    }

    /** Such as {@code hvc1}, {@code Exif} or {@code tmap}; empty if there is no such item. */
    String type(long item) {
        Box entry = entries.get(item);
        return entry == null ? "" : entry.content().latin1(FULL_BOX + idBytes(entry, 3) + 2L, 4);
    }

    /** The items that have a reference of this type to the given item. */
    List<Long> referring(String type, long item) {
        return references.stream()
                .filter(link -> link.type().equals(type) && link.to().contains(item))
                .map(Reference::from)
                .toList();
    }

    /** Whether the photo's colours are stored multiplied by its alpha. libheif leaves them so. */
    boolean isPremultiplied() {
        return references.stream().anyMatch(link -> link.type().equals("prem") && link.from() == primary());
    }

    /** The pictures that an item is made from. */
    List<Long> inputs(long item) {
        return references.stream()
                .filter(link -> link.type().equals("dimg") && link.from() == item)
                .findFirst()
                .map(Reference::to)
                .orElse(List.of());
    }

    private @Nullable ByteSlice property(long item, String type, String start) {
        return properties.getOrDefault(item, List.of()).stream()
                .filter(box -> box.type().equals(type) && box.content().has(0, start))
                .map(box -> box.content().from(start.length()))
                .findFirst()
                .orElse(null);
    }

    /** Some writers describe only the tiles of a grid. */
    private @Nullable ByteSlice colour(long item, String kind) {
        boolean byTiles = property(item, "colr", "") == null
                && type(item).equals("grid")
                && !inputs(item).isEmpty();
        return property(byTiles ? inputs(item).get(0) : item, "colr", kind);
    }

    @Nullable
    ByteSlice profile(long item) {
        ByteSlice whole = colour(item, "prof");
        return whole != null ? whole : colour(item, "rICC");
    }

    @Nullable
    Cicp code(long item) {
        ByteSlice code = colour(item, "nclx");
        return code == null ? null : new Cicp(code.u16(0), code.u16(2));
    }

    /** How the item is turned and mirrored to be shown; null if it does not say. */
    @Nullable
    Orientation rotation(long item) {
        Orientation all = null;
        for (Box box : properties.getOrDefault(item, List.of())) {
            Orientation turn = all == null ? Orientation.UPRIGHT : all;
            if (box.type().equals("irot")) {
                // Each quarter turn to the left transposes, and then mirrors the rows.
                for (int left = box.content().u8(0) & 3; left > 0; left--) {
                    turn = new Orientation(!turn.transposed(), turn.mirrorsY(), !turn.mirrorsX());
                }
                all = turn;
            } else if (box.type().equals("imir")) {
                boolean sideways = (box.content().u8(0) & 1) != 0;
                all = new Orientation(turn.transposed(), turn.mirrorsX() ^ sideways, turn.mirrorsY() ^ !sideways);
            }
        }
        return all;
    }

    /** The first picture that belongs to the photo and has one of these types. */
    @Nullable
    Long auxiliary(String... types) {
        for (long item : referring("auxl", primary())) {
            for (String type : types) {
                if (property(item, "auxC", "\0\0\0\0" + type) != null) {
                    return item;
                }
            }
        }
        return null;
    }

    /** The data of the items of this type that describe one. */
    List<ByteSlice> metadata(long item, String type) {
        return referring("cdsc", item).stream()
                .distinct()
                .filter(id -> type(id).equals(type))
                .limit(4)
                .map(this::data)
                .toList();
    }

    /** An item's data, joined from its extents; empty if it has none in this file. */
    ByteSlice data(long item) {
        Box places = box("iloc");
        int version = places.content().u8(0);
        Fields fields = new Fields(places.content(), FULL_BOX);
        int widths = (int) fields.next(2);
        ByteSink data = new ByteSink();
        for (long left = fields.next(idBytes(places, 2)); left > 0; left--) {
            boolean wanted = fields.next(idBytes(places, 2)) == item;
            long method = version == 0 ? 0 : fields.next(2) & 15;
            wanted &= fields.next(2) == 0 && method < 2;
            long base = fields.next(widths >> 4 & 15);
            long extents = fields.next(2);
            int indexBytes = version == 0 ? 0 : widths & 15;
            if (!wanted) {
                fields.at += extents * (indexBytes + (widths >> 12) + (widths >> 8 & 15));
                continue;
            }
            ByteSlice source = method == 0 ? file : box("idat").content();
            for (; extents > 0; extents--) {
                fields.next(indexBytes);
                ByteSlice rest = source.from(base + fields.next(widths >> 12));
                long length = fields.next(widths >> 8 & 15);
                ByteSlice extent = length == 0 ? rest : rest.slice(0, length);
                if (extent.length() > LARGEST_DATA - data.size()) {
                    throw new MalformedFileException(
                            "its metadata is over the limit of " + (LARGEST_DATA >> 20) + " MB");
                }
                data.put(extent);
            }
            break;
        }
        return data.toSlice();
    }

    /**
     * A copy of the file that any version of libheif opens, with this item as its primary picture. Boxes are patched
     * in place, so all offsets stay valid.
     */
    byte[] showing(long item) {
        ByteBuffer copy = ByteBuffer.wrap(file.toArray());
        Box entry = entries.get(item);
        if (entry == null) {
            throw new MalformedFileException("the file is damaged: it names a picture that it lacks");
        }
        // The last flag hides an item.
        copy.put(entry.start() + 3, (byte) (entry.content().u8(3) & ~1));
        entries.forEach((id, other) -> {
            if (READ_HERE.contains(type(id))) {
                copy.put(other.offset() + 4, FREE.getBytes(StandardCharsets.ISO_8859_1));
            }
        });
        if (item != primary()) {
            ByteSink id = new ByteSink().number(item, idBytes(box("pitm"), 1));
            copy.put(box("pitm").start() + FULL_BOX, id.toByteArray());
        }
        Box links = meta.get("iref");
        if (links != null && links.content().length() >= FULL_BOX) {
            rewriteReferences(copy, links, item);
        }
        return copy.array();
    }

    /**
     * Keeps the references that build pictures from tiles, and this item's auxiliary pictures. Each of those then
     * refers to this item alone, as old versions of libheif demand.
     */
    private void rewriteReferences(ByteBuffer copy, Box links, long item) {
        int idBytes = idBytes(links, 1);
        ByteSink kept = new ByteSink();
        for (Reference link : references) {
            boolean belongs = link.type().equals("auxl") && link.to().contains(item);
            if (belongs
                    || link.type().equals("prem")
                    || (link.type().equals("dimg") && !type(link.from()).equals("tmap"))) {
                List<Long> to = belongs ? List.of(item) : link.to();
                kept.u32(10 + idBytes * (1L + to.size())).latin1(link.type());
                kept.number(link.from(), idBytes).u16(to.size());
                to.forEach(id -> kept.number(id, idBytes));
            }
        }
        // What is left over becomes a box of its own, which takes eight bytes.
        if (links.content().length() - FULL_BOX - kept.size() >= 8) {
            ByteSink boxes = new ByteSink().u32(8L + FULL_BOX + kept.size()).latin1(links.type());
            boxes.u32(links.content().u32(0)).put(kept.toByteArray());
            boxes.u32((long) links.end() - links.offset() - boxes.size()).latin1(FREE);
            copy.put(links.offset(), boxes.toByteArray());
        }
    }
}
