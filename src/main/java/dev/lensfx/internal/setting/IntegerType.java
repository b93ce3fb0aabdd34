package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import org.jspecify.annotations.Nullable;

/**
 * A whole number within bounds.
 *
 * @param zero the meaning of 0, such as "a disc", if 0 is allowed although it is below {@code min}; else empty
 */
public record IntegerType(String label, int min, int max, String zero) implements KeyableType<Integer> {
    public IntegerType(String label, int min, int max) {
        this(label, min, max, "");
    }

    @Override
    public Integer parse(Message.Source setting, String text) {
        double value = UnitParser.number(setting, text, label);
        if (value != (int) value) {
            throw outOfRange(setting, value);
        }
        return (int) value;
    }

    @Override
    public void check(Message.Source setting, Integer value) {
        if ((value < min || value > max) && (value != 0 || zero.isEmpty())) {
            throw outOfRange(setting, value);
        }
    }

    private UsageException outOfRange(Message.Source setting, double value) {
        String either = zero.isEmpty() ? "" : "0 for " + zero + ", or ";
        return UsageException.of(
                setting, " must be ", either, "a whole number from ", min, " to ", max, ", not ", Text.number(value));
    }

    @Override
    public String range(@Nullable Integer defaultValue) {
        return (zero.isEmpty() ? min : 0) + " to " + max + (defaultValue == null ? "" : ", default " + defaultValue);
    }

    /** Nothing lies between a 0 that has a meaning and the other values, so it changes at the next key. */
    @Override
    public Integer between(Integer from, Integer to, double share) {
        return from < min || to < min ? from : (int) Math.round(KeyableType.mix(from, to, share));
    }
}
