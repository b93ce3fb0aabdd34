package dev.lensfx.internal.setting;

import dev.lensfx.internal.text.Worded;

/** On if it is named at all. */
public record Flag() implements Type<Boolean> {
    @Override
    public String label() {
        return "";
    }

    @Override
    public Boolean parse(Worded setting, String text) {
        return true;
    }

    @Override
    public String format(Boolean value) {
        return value.toString();
    }
}
