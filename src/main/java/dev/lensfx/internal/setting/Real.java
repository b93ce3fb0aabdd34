package dev.lensfx.internal.setting;

import dev.lensfx.internal.text.Misuse;
import dev.lensfx.internal.text.Text;
import dev.lensfx.internal.text.Worded;
import org.jspecify.annotations.Nullable;

/** A number within bounds. */
public record Real(String label, double min, double max) implements Type<Double> {
    @Override
    public Double parse(Worded setting, String text) {
        return Units.number(setting, text, label);
    }

    @Override
    public String format(Double value) {
        return Typed.exact(value);
    }

    @Override
    public void check(Worded setting, Double value) {
        if (!(value >= min && value <= max)) {
            throw Misuse.of(setting, " must be from ", range(null), ", not ", Text.number(value));
        }
    }

    @Override
    public String range(@Nullable Double fallback) {
        return Text.number(min) + " to " + Text.number(max)
                + (fallback == null ? "" : ", default " + Text.number(fallback));
    }
}
