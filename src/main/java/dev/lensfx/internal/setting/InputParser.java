package dev.lensfx.internal.setting;

import dev.lensfx.internal.text.HasMessage;
import dev.lensfx.internal.text.UsageException;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;

/** Reads what people type. */
public final class InputParser {
    private InputParser() {}

    public static double number(HasMessage setting, String text) {
        String plain = normalize(text);
        if (plain.equals("inf") || plain.equals("infinity")) {
            return Double.POSITIVE_INFINITY;
        }
        if (!plain.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?")) {
            String hint = plain.matches("-?\\d+,\\d+") ? "; write decimals with a point" : "";
            throw UsageException.of(setting, " needs a number, not '", text, "'", hint);
        }
        return Double.parseDouble(plain);
    }

    /** A text that {@link #number} turns into exactly this value. */
    public static String exact(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : value > 0 ? "inf" : Double.toString(value);
    }

    /** The parts of a value such as {@code 12,34}, whose form the label shows. */
    public static List<String> parts(HasMessage setting, String text, String label) {
        String[] parts = normalize(text).split(",", -1);
        if (parts.length != label.split(",", -1).length) {
            throw UsageException.of(setting, " needs ", label, ", not '", text, "'");
        }
        return List.of(parts);
    }

    /** Undoes what word processors and input methods do to pasted text. */
    public static String normalize(String text) {
        boolean ascii = text.chars().allMatch(character -> character < 128);
        String plain =
                ascii ? text : Normalizer.normalize(text, Normalizer.Form.NFKC).replace('\u2212', '-');
        return plain.strip().toLowerCase(Locale.ROOT);
    }
}
