package dev.lensfx.internal.setting;

import dev.lensfx.internal.text.Worded;
import org.jspecify.annotations.Nullable;

/** A number, or {@code auto} for one that is chosen from the picture. */
public record AutoOr(Real number) implements Type<Double> {
    /** Stands for {@code auto}. */
    public static final double AUTO = Double.NEGATIVE_INFINITY;

    private static final String WORD = "auto";

    @Override
    public String label() {
        return WORD + "|" + number.label();
    }

    @Override
    public Double parse(Worded setting, String text) {
        return Typed.tidy(text).equals(WORD) ? AUTO : number.parse(setting, text);
    }

    @Override
    public String format(Double value) {
        return value == AUTO ? WORD : number.format(value);
    }

    @Override
    public void check(Worded setting, Double value) {
        if (value != AUTO) {
            number.check(setting, value);
        }
    }

    @Override
    public String range(@Nullable Double fallback) {
        return number.range(fallback);
    }
}
