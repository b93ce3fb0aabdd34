package dev.lensfx.internal.metadata;

import dev.lensfx.internal.system.MalformedFileException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** The top-level properties of a file's XMP, each with all that is below it. It is read, filtered and written again. */
public final class XmpPacket {
    private static final String NOTE = "http://ns.adobe.com/xmp/note/";
    private static final int DEEPEST = 64;
    private static final int MOST_NODES = 500_000;
    private static final int MOST_NAMESPACES = 1000;

    /** A packet for a JPEG. {@code extended} is empty unless the properties need more than one segment. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    public record JpegPackets(byte[] standard, byte[] extended, String guid) {}

    private final Map<QName, XmpNode> properties = new LinkedHashMap<>();
    /** Its children are the rdf:RDF element of each packet, as it was read. */
    final XmpNode root = new XmpNode(new QName(""), false);

    private final Set<String> namespaces = new HashSet<>();
    private int nodes;

    /** Adds a packet's properties; one that is there already stays as it is. A damaged packet adds nothing. */
    public XmpPacket add(byte[] packet) {
        List<XmpNode> found = new ArrayList<>();
        try {
            XMLStreamReader reader = open(packet);
            while (reader.hasNext()) {
                int event = reader.next();
                if (event == XMLStreamConstants.DTD) {
                    throw new MalformedFileException("its XMP data has a DOCTYPE, which XMP does not allow");
                }
                if (event == XMLStreamConstants.START_ELEMENT
                        && reader.getName().equals(new QName(XmpNode.RDF, "RDF"))) {
                    XmpNode rdf = element(reader, 0);
                    root.children.add(rdf);
                    rdf.children.forEach(description -> found.addAll(description.children));
                    break;
                }
            }
        } catch (XMLStreamException | MissingResourceException damaged) {
            throw new MalformedFileException("its XMP data is damaged", damaged);
        }
        for (XmpNode property : found) {
            // Such as rdf:about, which belongs to the description itself.
            if (!List.of("", XmpNode.RDF, XMLConstants.XML_NS_URI).contains(property.name.getNamespaceURI())) {
                properties.putIfAbsent(property.name, property);
            }
        }
        return this;
    }

    /** A parser that reads no DTD and no external entity. */
    private static XMLStreamReader open(byte[] packet) throws XMLStreamException {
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

    private XmpNode element(XMLStreamReader reader, int depth) throws XMLStreamException {
        XmpNode element = node(reader.getName(), false, depth);
        for (int index = 0; index < reader.getAttributeCount(); index++) {
            XmpNode attribute = node(reader.getAttributeName(index), true, depth);
            attribute.text = reader.getAttributeValue(index);
            element.children.add(attribute);
        }
        StringBuilder text = new StringBuilder();
        for (int event = reader.next(); event != XMLStreamConstants.END_ELEMENT; event = reader.next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                element.children.add(element(reader, depth + 1));
            } else if (event == XMLStreamConstants.CHARACTERS) {
                text.append(reader.getText());
            }
        }
        element.text = text.toString();
        return element;
    }

    private XmpNode node(QName name, boolean isAttribute, int depth) {
        namespaces.add(name.getNamespaceURI());
        if (++nodes > MOST_NODES || depth > DEEPEST || namespaces.size() > MOST_NAMESPACES) {
            throw new MalformedFileException("its XMP data is too large or too deeply nested");
        }
        return new XmpNode(name, isAttribute);
    }

    Collection<XmpNode> properties() {
        return properties.values();
    }

    /** In UTF-8, with the wrapper by which programs find a packet in a file. */
    public byte[] toBytes() {
        return wrapped(properties.values());
    }

    /**
     * Moves the largest properties into Extended XMP until the rest fits one segment (XMP specification, part 3,
     * section 1.1.3.1).
     *
     * @param pinned a small packet whose properties come first, and stay in the standard packet
     */
    public JpegPackets forJpeg(byte @Nullable [] pinned, int segmentBytes) {
        List<XmpNode> standard = new ArrayList<>(
                pinned == null ? List.of() : new XmpPacket().add(pinned).properties());
        List<XmpNode> all = new ArrayList<>(standard);
        all.addAll(properties.values());
        byte[] whole = wrapped(all);
        if (whole.length <= segmentBytes) {
            return new JpegPackets(whole, new byte[0], "");
        }
        int wrapper = wrapped(List.of()).length;
        List<Map.Entry<XmpNode, Integer>> bySize = properties.values().stream()
                .map(property -> Map.entry(property, wrapped(List.of(property)).length - wrapper))
                .sorted(Map.Entry.comparingByValue())
                .toList();
        List<XmpNode> moved = new ArrayList<>();
        long used = 0;
        for (Map.Entry<XmpNode, Integer> sized : bySize) {
            used += sized.getValue();
            // The other half is for what is pinned, the link, and prefixes that grow when they clash.
            (used < segmentBytes / 2 ? standard : moved).add(sized.getKey());
        }
        byte[] extended = serialized(moved).getBytes(StandardCharsets.UTF_8);
        XmpNode link = new XmpNode(new QName(NOTE, "HasExtendedXMP", "xmpNote"), true);
        link.text = HexFormat.of().withUpperCase().formatHex(md5(extended));
        standard.add(link);
        return new JpegPackets(wrapped(standard), extended, link.text);
    }

    private static byte[] md5(byte[] data) {
        try {
            return MessageDigest.getInstance("MD5").digest(data);
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static byte[] wrapped(Collection<XmpNode> properties) {
        return ("<?xpacket begin=\"\ufeff\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>" + serialized(properties)
                        + "<?xpacket end=\"w\"?>")
                .getBytes(StandardCharsets.UTF_8);
    }

    private static String serialized(Collection<XmpNode> properties) {
        Map<String, String> given = Map.of(XmpNode.RDF, "rdf", XMLConstants.XML_NS_URI, "xml", "adobe:ns:meta/", "x");
        Map<String, String> prefixes = new LinkedHashMap<>(given);
        StringBuilder attributes = new StringBuilder();
        StringBuilder elements = new StringBuilder();
        properties.forEach(property -> property.write(property.isAttribute ? attributes : elements, prefixes));
        StringBuilder out = new StringBuilder("<x:xmpmeta xmlns:x=\"adobe:ns:meta/\"><rdf:RDF xmlns:rdf=\""
                + XmpNode.RDF + "\"><rdf:Description rdf:about=\"\"");
        prefixes.forEach((namespace, prefix) -> {
            if (!given.containsKey(namespace)) {
                XmpNode.escape(out.append(" xmlns:").append(prefix).append("=\""), namespace)
                        .append('"');
            }
        });
        return out.append(attributes)
                .append('>')
                .append(elements)
                .append("</rdf:Description></rdf:RDF></x:xmpmeta>")
                .toString();
    }
}
