package dev.lensfx.internal.text;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes JSON. */
public final class Json {
    private Json() {}

    /** Encodes a map, a list, a finite number, a boolean or null. Anything else is encoded as a string. */
    public static String of(@Nullable Object value) {
        if (value instanceof Map<?, ?> members) {
            return members.entrySet().stream()
                    .map(member -> quoted(String.valueOf(member.getKey())) + ":" + of(member.getValue()))
                    .collect(Collectors.joining(",", "{", "}"));
        }
        if (value instanceof List<?> items) {
            return items.stream().map(Json::of).collect(Collectors.joining(",", "[", "]"));
        }
        boolean bare = value == null
                || value instanceof Boolean
                || (value instanceof Number number && Double.isFinite(number.doubleValue()));
        return bare ? String.valueOf(value) : quoted(String.valueOf(value));
    }

    /**
     * Escapes what RFC 8259 requires. It also escapes U+2028 and U+2029, which some readers take for line ends, and
     * surrogates, which UTF-8 cannot encode if they are unpaired.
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
