package dev.lensfx.internal.setting;

import dev.lensfx.internal.text.Worded;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Two depths, or also a single one.
 *
 * @param separators what may stand between the two; the first is how they are written
 */
public record Numbers(String label, boolean allowsOne, List<String> separators) implements Type<List<Double>> {
    @Override
    public List<Double> parse(Worded setting, String text) {
        String separator = separators.stream().map(Pattern::quote).collect(Collectors.joining("|"));
        List<String> parts = allowsOne ? List.of(text.split(separator, 2)) : Typed.parts(setting, text, label);
        return Depths.parse(setting, parts);
    }

    @Override
    public String format(List<Double> numbers) {
        return numbers.stream().map(Typed::exact).collect(Collectors.joining(separators.get(0)));
    }
}
