package dev.lensfx.internal.job.verbs;

import dev.lensfx.internal.setting.Type;
import dev.lensfx.internal.setting.Typed;
import dev.lensfx.internal.text.Misuse;
import dev.lensfx.internal.text.Worded;
import dev.lensfx.job.Length;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A fixed number of lengths, as many as the label has parts. */
public record Lengths(String label) implements Type<List<Length>> {
    static Length one(Worded setting, String text) {
        String plain = Typed.tidy(text);
        double value = Typed.number(setting, plain.replaceFirst("(?<=[\\d. ])(%|px)$", ""));
        return plain.endsWith("%") ? Length.percent(value) : Length.pixels(value);
    }

    /** A pixel's index; 100 % is the last one. */
    static int pixel(Length length, int side) {
        return length.isPercent() && length.value() == 100 ? side - 1 : (int) Math.floor(length.of(side));
    }

    @Override
    public List<Length> parse(Worded setting, String text) {
        List<Length> lengths = new ArrayList<>();
        for (String part : Typed.parts(setting, text, label)) {
            lengths.add(one(setting, part));
        }
        return List.copyOf(lengths);
    }

    @Override
    public void check(Worded setting, List<Length> lengths) {
        if (lengths.stream().anyMatch(length -> Double.isNaN(length.value()))) {
            throw Misuse.of(setting, " needs numbers, not NaN");
        }
    }

    @Override
    public String format(List<Length> lengths) {
        return lengths.stream().map(Length::toString).collect(Collectors.joining(","));
    }
}
