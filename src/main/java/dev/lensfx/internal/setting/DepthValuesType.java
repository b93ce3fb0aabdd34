package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.UsageException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Two depths, such as {@code 1,3} or {@code 30..80cm}.
 *
 * @param allowsOne whether a single depth is valid too
 * @param separators what may stand between the two. The first is used for formatting
 */
public record DepthValuesType(String label, boolean allowsOne, List<String> separators)
        implements KeyableType<DepthValues> {
    @Override
    public DepthValues parse(Message.Source setting, String text) {
        if (text.contains("...") || text.contains("\u2026")) {
            throw UsageException.of(
                    setting, " takes two dots between two depths, as in 1..8 or 1..0.8, not '", text, "'");
        }
        String separator = separators.stream().map(Pattern::quote).collect(Collectors.joining("|"));
        List<String> parts = allowsOne ? List.of(text.split(separator, 2)) : InputParser.parts(setting, text, label);
        // One unit counts for both ends, as in 30..80cm.
        String unit = parts.stream()
                .filter(UnitParser::hasLength)
                .findFirst()
                .map(part -> InputParser.normalize(part).replaceFirst(".*[\\d.]", ""))
                .orElse("");
        return new DepthValues(
                depthOf(setting, parts.get(0), unit),
                parts.size() > 1 ? depthOf(setting, parts.get(1), unit) : null,
                !unit.isEmpty());
    }

    private static double depthOf(Message.Source setting, String text, String unit) {
        String withUnit = UnitParser.hasLength(text) ? text : text + unit;
        return UnitParser.hasLength(withUnit)
                ? UnitParser.length(setting, withUnit, "m")
                : InputParser.number(setting, text);
    }

    @Override
    public String format(DepthValues depths) {
        return InputParser.exact(depths.first())
                // A range in metres gives a relative map its distances, so there the unit says something.
                + (!allowsOne && depths.inMetres() ? "m" : "")
                + (depths.isPair() ? separators.get(0) + InputParser.exact(depths.last()) : "");
    }

    /** Right for the depth of a band. A focus moves in disparity, which needs the map, so it reads its keys itself. */
    @Override
    public DepthValues between(DepthValues from, DepthValues to, double share) {
        return from.isPair()
                ? from
                : new DepthValues(
                        KeyableType.mix(from.first(), to.first(), share), null, from.inMetres() || to.inMetres());
    }

    @Override
    public boolean haveOneUnit(DepthValues first, DepthValues second) {
        return first.isPair() == second.isPair()
                && (first.inMetres() == second.inMetres()
                        || Double.isInfinite(first.first())
                        || Double.isInfinite(second.first()));
    }
}
