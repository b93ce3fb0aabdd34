package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import org.jspecify.annotations.Nullable;

/** A number, or {@code auto} for one that is chosen from the picture. */
public record AutoOrNumberType(DoubleType number) implements KeyableType<AutoOrNumber> {

    private static final String WORD = "auto";

    @Override
    public String label() {
        return WORD + "|" + number.label();
    }

    @Override
    public AutoOrNumber parse(Message.Source setting, String text) {
        return InputParser.normalize(text).equals(WORD)
                ? AutoOrNumber.AUTO
                : AutoOrNumber.of(number.parse(setting, text));
    }

    @Override
    public String format(AutoOrNumber value) {
        return value.isAuto() ? WORD : number.format(value.number());
    }

    @Override
    public void check(Message.Source setting, AutoOrNumber value) {
        if (!value.isAuto()) {
            number.check(setting, value.number());
        }
    }

    @Override
    public String range(@Nullable AutoOrNumber defaultValue) {
        return number.range(defaultValue == null ? null : defaultValue.number());
    }

    @Override
    public AutoOrNumber between(AutoOrNumber from, AutoOrNumber to, double share) {
        return from.isAuto() ? from : AutoOrNumber.of(number.between(from.number(), to.number(), share));
    }

    @Override
    public boolean haveOneUnit(AutoOrNumber first, AutoOrNumber second) {
        return first.isAuto() == second.isAuto();
    }
}
