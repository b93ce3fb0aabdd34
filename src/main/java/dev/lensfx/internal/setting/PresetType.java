package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import java.util.List;
import java.util.function.Function;

/**
 * A choice such as {@code --look}, which replaces the defaults of other settings.
 *
 * @param <E> the enum of the presets' names
 */
public record PresetType<E extends Enum<E>>(EnumType<E> names, Function<E, SettingValues> values)
        implements SettingType<E> {
    @Override
    public String label() {
        return names.label();
    }

    @Override
    public List<String> words() {
        return names.words();
    }

    @Override
    public E parse(Message.Source setting, String text) {
        return names.parse(setting, text);
    }

    @Override
    public String format(E value) {
        return names.format(value);
    }

    @Override
    public SettingValues preset(E value) {
        return values.apply(value);
    }
}
