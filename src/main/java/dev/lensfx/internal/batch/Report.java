package dev.lensfx.internal.batch;

import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A line of a batch's report: one JSON object, as docs/batch.md defines it. */
public final class Report {
    private static final int VERSION = 1;

    private Report() {}

    /** Guards a picture against a slip of the hand. */
    public static void checkName(String file) {
        if (Format.named(file).isPresent()) {
            throw new IllegalArgumentException("the report " + file + " has a picture's name; call it something.jsonl");
        }
    }

    public static String line(Result result, Message.Reader reader) {
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("version", Integer.toString(VERSION));
        fields.put("status", quoted(Text.word(result.status())));
        fields.put("input", quoted(result.input()));
        result.map().ifPresent(map -> fields.put("map", quoted(map)));
        fields.put("output", quoted(result.output()));
        result.error().ifPresent(error -> fields.put("error", quoted(error.to(reader))));
        fields.put(
                "warnings",
                "["
                        + String.join(
                                ",",
                                result.warnings(reader).stream()
                                        .map(Report::quoted)
                                        .toList()) + "]");
        Map<String, String> times = new LinkedHashMap<>();
        result.milliseconds().forEach((stage, time) -> times.put(stage, Double.toString(Math.round(10 * time) / 10.0)));
        fields.put("ms", object(times));
        result.notes().forEach((name, text) -> fields.putIfAbsent(name, quoted(text)));
        return object(fields) + "\n";
    }

    private static String object(Map<String, String> fields) {
        List<String> members = new ArrayList<>();
        fields.forEach((name, value) -> members.add(quoted(name) + ":" + value));
        return "{" + String.join(",", members) + "}";
    }

    /**
     * Escapes what RFC 8259 demands, what some readers take for a line's end, and surrogates, which may be unpaired.
     */
    private static String quoted(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int index = 0; index < text.length(); index++) {
            char character = text.charAt(index);
            if (Character.isISOControl(character)
                    || Character.isSurrogate(character)
                    || character == 0x2028
                    || character == 0x2029) {
                quoted.append("\\u")
                        .append(Integer.toHexString(0x10000 | character).substring(1));
            } else {
                quoted.append(character == '"' || character == '\\' ? "\\" : "").append(character);
            }
        }
        return quoted.append('"').toString();
    }
}
