package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses numbers with a unit, such as {@code 50mm}, {@code f/1.8} or {@code 12px}. */
final class UnitParser {
    private static final Pattern NUMBER_AND_UNIT = Pattern.compile("(.*[\\d.]) ?([a-z°]+)");

    /** Each unit in micrometres. Whole numbers keep 40cm exactly equal to 0.4m. */
    private static final Map<String, Integer> LENGTHS =
            Map.of("mm", 1000, "cm", 10_000, "m", 1_000_000, "in", 25_400, "ft", 304_800);

    private UnitParser() {}

    /** A number, in the unit that its setting's label names. */
    static double number(Message.Source setting, String text, String label) {
        String normalized = InputParser.normalize(text);
        return switch (label) {
            case "MM" -> hasLength(normalized) ? length(setting, normalized, "mm") : InputParser.number(setting, text);
            case "DEGREES" -> InputParser.number(setting, withoutUnit(text, "(deg(rees)?|°)$"));
            case "PIXELS", "RADIUS" -> InputParser.number(setting, withoutUnit(text, "px$"));
            case "STOP" -> InputParser.number(setting, withoutUnit(text, "^([fƒ] ?/?|1:)"));
            default -> InputParser.number(setting, text);
        };
    }

    /** Removes the unit. A text without it is returned as it was typed, so that an error quotes it exactly. */
    private static String withoutUnit(String text, String unit) {
        String bare = InputParser.normalize(text).replaceFirst(unit, "");
        return bare.isEmpty() || bare.equals(InputParser.normalize(text)) ? text : bare;
    }

    static boolean hasLength(String text) {
        Matcher parts = NUMBER_AND_UNIT.matcher(InputParser.normalize(text));
        return parts.matches() && LENGTHS.containsKey(parts.group(2));
    }

    /** Converts a length to the target unit. The text must {@linkplain #hasLength have a unit}. */
    static double length(Message.Source setting, String text, String targetUnit) {
        Matcher parts = NUMBER_AND_UNIT.matcher(InputParser.normalize(text));
        double count = parts.matches() ? InputParser.number(setting, parts.group(1)) : Double.NaN;
        return !Double.isFinite(count)
                ? count
                : BigDecimal.valueOf(count)
                        .multiply(BigDecimal.valueOf(LENGTHS.getOrDefault(parts.group(2), 0)))
                        .divide(BigDecimal.valueOf(LENGTHS.getOrDefault(targetUnit, 0)), MathContext.DECIMAL64)
                        .doubleValue();
    }

    /** Whether it is an f-number as a lens's barrel has it. */
    static boolean isRatio(String text, String label) {
        return label.equals("STOP") && InputParser.normalize(text).matches("1:[^:]*");
    }
}
