package dev.lensfx.internal.metadata;

import dev.lensfx.internal.files.ByteSlice;
import dev.lensfx.internal.files.MalformedFileException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** The simple properties in a file's XMP (XMP specification, parts 1 and 3), in the order in which they stand. */
public final class Xmp {

    static final String RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    public static final int GUID_BYTES = 32;
    static final int LARGEST_PACKET = 64 << 20;
    private static final int MOST_PROPERTIES = 100_000;

    /** {@code name} is the namespace without its last slash, a space and the local name. */
    private record Property(String name, String value) {}

    private final List<Property> properties = new ArrayList<>();

    /** Of a file that has one packet, or none. */
    public static Xmp of(@Nullable ByteSlice packet, String word) {
        return new Xmp(packet == null ? List.of() : List.of(packet), List.of(), word);
    }

    /** Reads the packets that hold the given word; damage in others then does no harm. */
    public Xmp(List<ByteSlice> main, List<ByteSlice> extended, String word) {
        List<byte[]> packets = new ArrayList<>();
        main.forEach(packet -> packets.add(packet.toArray()));
        packets.addAll(extendedPackets(extended));
        if (packets.stream().anyMatch(packet -> new String(packet, StandardCharsets.ISO_8859_1).contains(word))) {
            packets.forEach(this::parse);
        }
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

    /** A parser that reads no DTD and no external entity. */
    static XMLStreamReader open(byte[] packet) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_COALESCING, true);
        String text = new String(packet, StandardCharsets.UTF_8);
        // Writers pad packets with spaces or zeros.
        int start = Math.max(0, text.indexOf('<'));
        return factory.createXMLStreamReader(
                new StringReader(text.substring(start, Math.max(start, text.lastIndexOf('>') + 1))));
    }

    /** The next event, which must not be a DTD. */
    static int next(XMLStreamReader reader) throws XMLStreamException {
        int event = reader.next();
        if (event == XMLStreamConstants.DTD) {
            throw new MalformedFileException("its XMP data has a DOCTYPE, which XMP does not allow");
        }
        return event;
    }

    private void parse(byte[] packet) {
        try {
            XMLStreamReader reader = open(packet);
            String open = null;
            while (reader.hasNext() && properties.size() < MOST_PROPERTIES) {
                int event = next(reader);
                if (event == XMLStreamConstants.START_ELEMENT) {
                    // The items of a list count as values of the property that holds it.
                    boolean listed = RDF.equals(reader.getNamespaceURI())
                            && List.of("Seq", "li").contains(reader.getLocalName());
                    open = listed ? open : name(reader.getNamespaceURI(), reader.getLocalName());
                    for (int index = 0; index < reader.getAttributeCount(); index++) {
                        String name = name(reader.getAttributeNamespace(index), reader.getAttributeLocalName(index));
                        properties.add(new Property(name, reader.getAttributeValue(index)));
                    }
                } else if (event == XMLStreamConstants.CHARACTERS && open != null && !reader.isWhiteSpace()) {
                    properties.add(new Property(open, reader.getText().strip()));
                }
            }
        } catch (XMLStreamException | MissingResourceException damaged) {
            throw new MalformedFileException("its XMP data is damaged", damaged);
        }
    }

    private static String name(@Nullable String namespace, String local) {
        String space = namespace == null ? "" : namespace;
        return (space.endsWith("/") ? space.substring(0, space.length() - 1) : space) + " " + local;
    }

    /** The first value of a property; empty if there is none. */
    public String text(String namespace, String name) {
        for (Property property : properties) {
            if (property.name().equals(name(namespace, name))) {
                return property.value();
            }
        }
        return "";
    }

    /** Every value of a property. */
    List<String> texts(String namespace, String name) {
        String wanted = name(namespace, name);
        return properties.stream()
                .filter(property -> property.name().equals(wanted))
                .map(Property::value)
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

    /** A namespace's properties as a list of structures: a new one starts when a name comes again. */
    public List<Map<String, String>> structures(String namespace) {
        String prefix = name(namespace, "");
        List<Map<String, String>> structures = new ArrayList<>();
        for (Property property : properties) {
            if (property.name().startsWith(prefix)) {
                String local = property.name().substring(prefix.length());
                if (structures.isEmpty()
                        || structures.get(structures.size() - 1).containsKey(local)) {
                    structures.add(new LinkedHashMap<>());
                }
                structures.get(structures.size() - 1).put(local, property.value());
            }
        }
        return structures;
    }
}
