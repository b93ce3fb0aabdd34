package dev.lensfx.internal.metadata;

import dev.lensfx.internal.system.ByteSlice;
import dev.lensfx.internal.system.MalformedFileException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Looks up values in a file's XMP (XMP specification, parts 1 and 3), whether they are attributes or elements. */
public final class Xmp {
    public static final int GUID_BYTES = 32;
    static final int LARGEST_PACKET = 64 << 20;
    private final XmpNode root;

    Xmp(XmpPacket packet) {
        this.root = packet.root;
    }

    /** Of a file that has one packet, or none. */
    public static Xmp of(@Nullable ByteSlice packet, String word) {
        return new Xmp(packet == null ? List.of() : List.of(packet), List.of(), word);
    }

    /** Reads the packets only if one has the word, a regular expression. Damage in others then does no harm. */
    public Xmp(List<ByteSlice> main, List<ByteSlice> extended, String word) {
        List<byte[]> packets = new ArrayList<>();
        main.forEach(packet -> packets.add(packet.toArray()));
        packets.addAll(extendedPackets(extended));

        XmpPacket joined = new XmpPacket();
        if (packets.stream()
                .map(packet -> new String(packet, StandardCharsets.ISO_8859_1))
                .anyMatch(Pattern.compile(word).asPredicate())) {
            packets.forEach(joined::add);
        }
        this.root = joined.root;
    }

    /** Joins the segments of a JPEG's Extended XMP, each of which starts with a GUID, the full length and an offset. */
    public static List<byte[]> extendedPackets(List<ByteSlice> segments) {
        Map<String, byte[]> packets = new LinkedHashMap<>();
        long total = 0;
        for (ByteSlice content : segments) {
            String guid = content.latin1(0, GUID_BYTES);
            byte[] packet = packets.get(guid);
            if (packet == null) {
                total += content.u32(GUID_BYTES);
                if (total > LARGEST_PACKET) {
                    throw new MalformedFileException(
                            "its XMP data would expand past the limit of " + (LARGEST_PACKET >> 20) + " MB");
                }
                packet = new byte[(int) content.u32(GUID_BYTES)];
                packets.put(guid, packet);
            }
            ByteSlice data = content.from(GUID_BYTES + 8L);
            new ByteSlice(packet)
                    .slice(content.u32(GUID_BYTES + 4L), data.length())
                    .toBuffer()
                    .put(data.toBuffer());
        }
        return List.copyOf(packets.values());
    }

    /** The first value of a property, at any level; empty if there is none. */
    public String text(String namespace, String name) {
        return texts(namespace, name).stream().findFirst().orElse("");
    }

    /** Every value of a property. */
    List<String> texts(String namespace, String name) {
        return root.all()
                .filter(node -> node.isIn(namespace) && node.name.getLocalPart().equals(name))
                .flatMap(XmpNode::values)
                .toList();
    }

    /** NaN if there is none. */
    public double number(String namespace, String name) {
        return parsed(text(namespace, name), name);
    }

    /** The numbers of a list, or a lone one. */
    public List<Double> numbers(String namespace, String name) {
        return texts(namespace, name).stream().map(text -> parsed(text, name)).toList();
    }

    private static double parsed(String text, String name) {
        try {
            return text.isEmpty() ? Double.NaN : Double.parseDouble(text.replaceFirst("(?i)^inf$", "Infinity"));
        } catch (NumberFormatException damaged) {
            throw new MalformedFileException("its XMP data is damaged: " + name + " is no number", damaged);
        }
    }

    /** Each structure that has fields in a namespace, as their values by their names. */
    public List<Map<String, String>> structures(String namespace) {
        return root.all()
                .map(node -> fieldsOf(node, namespace))
                .filter(fields -> !fields.isEmpty())
                .toList();
    }

    private static Map<String, String> fieldsOf(XmpNode structure, String namespace) {
        Map<String, String> fields = new LinkedHashMap<>();
        for (XmpNode field : structure.children) {
            if (field.isIn(namespace)) {
                field.values().findFirst().ifPresent(value -> fields.put(field.name.getLocalPart(), value));
            }
        }
        return fields;
    }
}
