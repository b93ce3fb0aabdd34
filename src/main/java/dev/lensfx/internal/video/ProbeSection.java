package dev.lensfx.internal.video;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What ffprobe lists for one stream, frame or chapter, or for the container.
 *
 * @param fields by ffprobe's names, without those whose value it does not know
 * @param tags by their names in lower case
 * @param sideData the fields of each kind of side data, by the name of the kind
 */
record ProbeSection(Map<String, String> fields, Map<String, String> tags, Map<String, Map<String, String>> sideData) {
    static final ProbeSection EMPTY = new ProbeSection(Map.of(), Map.of(), Map.of());

    /** From an object of ffprobe's JSON; empty for anything else. */
    static ProbeSection of(@Nullable Object json) {
        if (!(json instanceof Map<?, ?> members)) {
            return EMPTY;
        }
        Map<String, String> fields = textsOf(members);
        textsOf(members.get("disposition")).forEach((name, value) -> fields.put("disposition." + name, value));
        fields.values().removeIf(value -> value.matches("unknown|unspecified|reserved|N/A"));
        Map<String, String> tags = new LinkedHashMap<>();
        textsOf(members.get("tags")).forEach((name, value) -> tags.put(name.toLowerCase(Locale.ROOT), value));
        Map<String, Map<String, String>> sideData = new LinkedHashMap<>();
        for (ProbeSection entry : listOf(members.get("side_data_list"))) {
            if (!entry.text("side_data_type").isEmpty()) {
                sideData.put(entry.fields.remove("side_data_type"), entry.fields);
            }
        }
        return new ProbeSection(fields, tags, sideData);
    }

    static List<ProbeSection> listOf(@Nullable Object json) {
        return json instanceof List<?> items
                ? items.stream().map(ProbeSection::of).toList()
                : List.of();
    }

    private static Map<String, String> textsOf(@Nullable Object json) {
        Map<String, String> texts = new LinkedHashMap<>();
        if (json instanceof Map<?, ?> members) {
            members.forEach((name, value) -> {
                if (value instanceof String || value instanceof Number) {
                    texts.put(name.toString(), value.toString());
                }
            });
        }
        return texts;
    }

    /** Empty if it is unknown. */
    String text(String field) {
        return fields.getOrDefault(field, "");
    }

    /** NaN if it is unknown. */
    double number(String field) {
        return parseNumber(text(field));
    }

    /** Reads a decimal, or a fraction such as {@code 30000/1001}. Anything else is NaN. */
    static double parseNumber(@Nullable String text) {
        if (text == null || !text.matches("-?\\d{1,20}(\\.\\d{1,20}|/[1-9]\\d{0,19})?")) {
            return Double.NaN;
        }
        String[] parts = text.split("/", 2);
        return Double.parseDouble(parts[0]) / (parts.length == 2 ? Double.parseDouble(parts[1]) : 1);
    }

    /** Empty if there is none. */
    String tag(String name) {
        return tags.getOrDefault(name, "");
    }

    int index() {
        return (int) number("index");
    }

    String type() {
        return text("codec_type");
    }

    String codec() {
        return text("codec_name");
    }

    boolean isCoverArt() {
        return text("disposition.attached_pic").equals("1");
    }
}
