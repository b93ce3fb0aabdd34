package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;

/** An option without a value, which is true if it is given. */
public record FlagType() implements SettingType<Boolean> {
    @Override
    public String label() {
        return "";
    }

    @Override
    public Boolean parse(Message.Source setting, String text) {
        return true;
    }
}
