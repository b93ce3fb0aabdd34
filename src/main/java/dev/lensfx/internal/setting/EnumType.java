package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import java.util.List;
import java.util.Map;

/**
 * One of an enum's constants.
 *
 * @param aliases further words for some of them
 * @param <E> the enum
 */
public record EnumType<E extends Enum<E>>(List<E> constants, Map<String, E> aliases) implements SettingType<E> {
    @Override
    public List<String> words() {
        return constants.stream().map(this::format).toList();
    }

    @Override
    public String label() {
        return String.join("|", words());
    }

    @Override
    public E parse(Message.Source setting, String text) {
        String word = InputParser.normalize(text).replace('_', '-');
        int index = words().indexOf(word);
        E found = index >= 0 ? constants.get(index) : aliases.get(word);
        if (found == null) {
            throw UsageException.of(setting, " must be one of ", String.join(", ", words()), ", not '", text, "'");
        }
        return found;
    }

    @Override
    public String format(E value) {
        return Text.word(value);
    }
}
