package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.UsageException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses numbers with a unit, such as {@code 50mm}, {@code f/1.8} or {@code 12px}. */
final class UnitParser {
    private static final Pattern NUMBER_AND_UNIT = Pattern.compile("(.*[\\d.]) ?([a-z°]+)");

    /** Each unit in micrometres. Whole numbers keep 40cm exactly equal to 0.4m. */
    private static final Map<String, Integer> LENGTHS =
            Map.of("mm", 1000, "cm", 10_000, "m", 1_000_000, "in", 25_400, "ft", 304_800);

    /** The longer sides of sensors and of film, in millimetres. */
    private static final Map<String, Double> SENSORS = new TreeMap<>(Map.ofEntries(
            Map.entry("fullframe", 36.0),
            Map.entry("ff", 36.0),
            Map.entry("super35", 24.89),
            Map.entry("s35", 24.89),
            Map.entry("super16", 12.52),
            Map.entry("s16", 12.52),
            Map.entry("super8", 5.79),
            Map.entry("apsc", 23.6),
            Map.entry("apsh", 28.7),
            Map.entry("mft", 17.3),
            Map.entry("m43", 17.3),
            Map.entry("microfourthirds", 17.3),
            Map.entry("fourthirds", 17.3),
            Map.entry("1inch", 13.2),
            Map.entry("mediumformat", 43.8),
            Map.entry("vistavision", 37.72),
            Map.entry("alexalf", 36.7),
            Map.entry("alexa65", 54.12),
            Map.entry("imax", 70.41),
            Map.entry("6x6", 56.0),
            Map.entry("6x7", 70.0),
            Map.entry("4x5", 120.0)));

    private UnitParser() {}

    private static String sensorName(String text) {
        return InputParser.normalize(text).replaceAll("[-_ /]", "");
    }

    private static double sensor(Message.Source setting, String text) {
        Double width = SENSORS.get(sensorName(text));
        if (width == null) {
            throw UsageException.of(
                    setting,
                    " needs a number of millimetres, or one of ",
                    String.join(", ", SENSORS.keySet()),
                    ", not '",
                    text,
                    "'");
        }
        return width;
    }

    /** A number, in the unit that its setting's label names. */
    static double number(Message.Source setting, String text, String label) {
        String normalized = InputParser.normalize(text);
        return switch (label) {
            case "MM" -> hasLength(normalized) ? length(setting, normalized, "mm") : InputParser.number(setting, text);
            case "MM|NAME" ->
                normalized.matches("[-+.\\d].*") && !SENSORS.containsKey(sensorName(normalized))
                        ? number(setting, text, "MM")
                        : sensor(setting, text);
            case "METRES" ->
                hasLength(normalized) ? length(setting, normalized, "m") : InputParser.number(setting, text);
            case "DEGREES" -> InputParser.number(setting, withoutUnit(text, "(deg(rees)?|°)$"));
            case "PIXELS", "RADIUS" -> InputParser.number(setting, withoutUnit(text, "px$"));
            case "STOP" -> InputParser.number(setting, withoutUnit(text, "^([fƒt] ?/?|1:)"));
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
