package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.UsageException;

/** Any text that is not empty: a name, or the location of a file on any file system. */
public record StringType(String label) implements SettingType<String> {
    @Override
    public String parse(Message.Source setting, String text) {
        return text;
    }

    @Override
    public void check(Message.Source setting, String value) {
        if (value.isEmpty()) {
            throw UsageException.of(setting, " needs a value");
        }
    }
}
