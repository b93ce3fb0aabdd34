package dev.lensfx.internal.metadata;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** An element or an attribute of an XMP packet. An element has either children or text. */
final class XmpNode {
    static final String RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

    final QName name;
    final boolean isAttribute;
    /** An element's attributes, and then its elements. */
    final List<XmpNode> children = new ArrayList<>();

    String text = "";

    XmpNode(QName name, boolean isAttribute) {
        this.name = name;
        this.isAttribute = isAttribute;
    }

    boolean is(String namespace, String local) {
        return name.getNamespaceURI().equals(namespace) && name.getLocalPart().equals(local);
    }

    @Nullable
    XmpNode child(String namespace, String local) {
        return children.stream()
                .filter(child -> child.is(namespace, local))
                .findFirst()
                .orElse(null);
    }

    /** This node and all below it, in the order of the packet. */
    Stream<XmpNode> all() {
        return Stream.concat(Stream.of(this), children.stream().flatMap(XmpNode::all));
    }

    /** Writers differ on whether a namespace ends in a slash. */
    boolean isIn(String namespace) {
        String own = name.getNamespaceURI();
        return own.equals(namespace) || own.equals(namespace + "/");
    }

    /** Its text, or that of each item if it is a list. */
    Stream<String> values() {
        return text.isBlank()
                ? children.stream()
                        .filter(child -> !child.isAttribute && child.isIn(RDF))
                        .flatMap(XmpNode::values)
                : Stream.of(text.strip());
    }

    /** {@code prefixes} holds the prefix of each namespace, and gains those that it lacks. */
    void write(StringBuilder out, Map<String, String> prefixes) {
        String tag = qualifiedName(prefixes);
        if (isAttribute) {
            escape(out.append(' ').append(tag).append("=\""), text).append('"');
            return;
        }
        out.append('<').append(tag);
        children.stream().filter(child -> child.isAttribute).forEach(child -> child.write(out, prefixes));
        List<XmpNode> elements =
                children.stream().filter(child -> !child.isAttribute).toList();
        if (elements.isEmpty() && text.isEmpty()) {
            out.append("/>");
            return;
        }
        escape(out.append('>'), elements.isEmpty() ? text : "");
        elements.forEach(child -> child.write(out, prefixes));
        out.append("</").append(tag).append('>');
    }

    /** A namespace keeps its usual prefix, for which simple readers search, unless another has taken that. */
    private String qualifiedName(Map<String, String> prefixes) {
        String namespace = name.getNamespaceURI();
        if (namespace.isEmpty()) {
            return name.getLocalPart();
        }
        if (!prefixes.containsKey(namespace)) {
            String prefix = name.getPrefix().isEmpty() ? "ns" : name.getPrefix();
            while (prefixes.containsValue(prefix)) {
                prefix += prefixes.size();
            }
            prefixes.put(namespace, prefix);
        }
        return prefixes.get(namespace) + ":" + name.getLocalPart();
    }

    /** White space is escaped too, since a parser would normalise it in an attribute. */
    static StringBuilder escape(StringBuilder out, String text) {
        for (int index = 0; index < text.length(); index++) {
            char letter = text.charAt(index);
            switch (letter) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                case '\t', '\n', '\r' -> out.append("&#").append((int) letter).append(';');
                default -> out.append(letter < ' ' ? ' ' : letter);
            }
        }
        return out;
    }
}
