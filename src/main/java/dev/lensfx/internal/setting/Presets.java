package dev.lensfx.internal.setting;

import dev.lensfx.internal.text.Worded;
import java.util.List;
import java.util.function.Function;

/**
 * A choice that stands for values of other settings. Those take the place of the defaults.
 *
 * @param <E> the names
 */
public record Presets<E extends Enum<E>>(Choice<E> names, Function<E, Values> values) implements Type<E> {
    @Override
    public String label() {
        return names.label();
    }

    @Override
    public List<String> words() {
        return names.words();
    }

    @Override
    public E parse(Worded setting, String text) {
        return names.parse(setting, text);
    }

    @Override
    public String format(E value) {
        return names.format(value);
    }

    @Override
    public Values preset(E value) {
        return values.apply(value);
    }
}
