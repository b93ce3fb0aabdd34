package dev.lensfx.internal.formats;

import dev.lensfx.internal.system.ByteSlice;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A channel of an EXR file, and what its name says.
 *
 * @param view empty unless the file has several, as a stereo render does
 */
record ExrChannel(ExrPart part, String name, String view) {
    /** Those of all flat parts. Views are named as in OpenEXR's "Storing Multi-View Images". */
    static List<ExrChannel> all(List<ExrPart> parts) {
        List<String> views = new ArrayList<>();
        ByteSlice list = parts.get(0).find("multiView");
        for (long at = 0; list != null && at < list.length(); at += 4 + list.u32(at)) {
            views.add(ExrPart.utf8(list.slice(at + 4, list.u32(at))));
        }
        List<ExrChannel> channels = new ArrayList<>();
        for (ExrPart part : parts) {
            for (String name : part.isDeep() ? List.<String>of() : part.channels()) {
                String last = name.replaceFirst("^(?:.*\\.)?([^.]*)\\.[^.]*$", "$1");
                String view = !views.isEmpty() && !name.contains(".") ? views.get(0) : views.contains(last) ? last : "";
                channels.add(new ExrChannel(part, name, part.text("view").isEmpty() ? view : part.text("view")));
            }
        }
        return channels;
    }

    /** The name up to its last dot, inclusive; empty if it has none. */
    String layer() {
        return name.substring(0, name.lastIndexOf('.') + 1);
    }

    /** In capitals. Some programs write red or r for R. */
    String component() {
        return name.substring(layer().length())
                .toUpperCase(Locale.ROOT)
                .replaceFirst("^(R)ED$|^(G)REEN$|^(B)LUE$|^(A)LPHA$", "$1$2$3$4");
    }

    /** In a multi-part file, the part's name often stands for the layer. */
    String fullName() {
        String partName = part.text("name");
        return partName.isEmpty() || name.startsWith(partName) ? name : partName + "." + name;
    }

    /** Whether its full name holds this one between dots, in any case. */
    boolean isIn(String layerName) {
        return ("." + fullName() + ".")
                .toLowerCase(Locale.ROOT)
                .contains("." + layerName.toLowerCase(Locale.ROOT) + ".");
    }

    /** Whether it is the other channel, or the same in another view. */
    boolean mirrors(ExrChannel other) {
        return inAnyView().equals(other.inAnyView());
    }

    private String inAnyView() {
        return fullName().replace(view, "").replaceAll("[._]", "");
    }
}
