package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;

/** Parses numbers and lists as users type them, the same in every locale. */
public final class InputParser {
    private InputParser() {}

    public static double number(Message.Source setting, String text) {
        String normalized = normalize(text);
        if (normalized.equals("inf") || normalized.equals("infinity")) {
            return Double.POSITIVE_INFINITY;
        }
        if (!normalized.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?")) {
            String hint = normalized.matches("-?\\d+,\\d+") ? "; write decimals with a point" : "";
            throw UsageException.of(setting, " needs a number, not '", text, "'", hint);
        }
        return Double.parseDouble(normalized);
    }

    /** The shortest decimal text that {@link #number} parses back to exactly this value. */
    public static String exact(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : value > 0 ? "inf" : Double.toString(value);
    }

    /** Splits a value such as {@code 12,34}. It must have as many parts as the label, such as {@code X,Y}. */
    public static List<String> parts(Message.Source setting, String text, String label) {
        String[] parts = normalize(text).split(",", -1);
        if (parts.length != label.split(",", -1).length) {
            throw UsageException.of(setting, " needs ", label, ", not '", text, "'");
        }
        return List.of(parts);
    }

    /**
     * Trims the text and puts it in lower case. Full-width digits and the typographic minus, which pasted text may
     * have, become ASCII.
     */
    public static String normalize(String text) {
        return Text.normalized(text, Normalizer.Form.NFKC)
                .replace('\u2212', '-')
                .strip()
                .toLowerCase(Locale.ROOT);
    }
}
