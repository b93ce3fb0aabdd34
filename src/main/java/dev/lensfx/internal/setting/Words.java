package dev.lensfx.internal.setting;

import dev.lensfx.internal.text.Misuse;
import dev.lensfx.internal.text.Worded;

/** Any text but none: a name, or the location of a file on any file system. */
public record Words(String label) implements Type<String> {
    @Override
    public String parse(Worded setting, String text) {
        return text;
    }

    @Override
    public String format(String value) {
        return value;
    }

    @Override
    public void check(Worded setting, String value) {
        if (value.isEmpty()) {
            throw Misuse.of(setting, " needs a value");
        }
    }
}
