package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import org.jspecify.annotations.Nullable;

/** A number within bounds. */
public record DoubleType(String label, double min, double max) implements KeyableType<Double> {
    @Override
    public Double between(Double from, Double to, double share) {
        return KeyableType.mix(from, to, share);
    }

    @Override
    public Double parse(Message.Source setting, String text) {
        return UnitParser.number(setting, text, label);
    }

    @Override
    public String format(Double value) {
        return InputParser.exact(value);
    }

    @Override
    public void check(Message.Source setting, Double value) {
        if (!(value >= min && value <= max)) {
            throw UsageException.of(setting, " must be from ", range(null), ", not ", Text.number(value));
        }
    }

    @Override
    public String range(@Nullable Double defaultValue) {
        return Text.number(min) + " to " + Text.number(max)
                + (defaultValue == null ? "" : ", default " + Text.number(defaultValue));
    }
}
