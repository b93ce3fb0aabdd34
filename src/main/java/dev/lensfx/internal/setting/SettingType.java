package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.UsageException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parses, formats and checks the values of a kind of setting. A bad value gives a {@link UsageException}.
 *
 * @param <T> the values' class
 */
public interface SettingType<T> {
    /** What the help shows in place of the value. */
    String label();

    T parse(Message.Source setting, String text);

    /** The canonical text of a value, which {@link #parse} turns back into it. */
    default String format(T value) {
        return String.valueOf(value);
    }

    default void check(Message.Source setting, T value) {}

    /** For the help, such as {@code 0 to 1, default 0}; may be empty. */
    default String range(@Nullable T defaultValue) {
        return "";
    }

    /** The words that can be typed, for a choice; else empty. */
    default List<String> words() {
        return List.of();
    }

    /** The values of other settings that this one stands for; null if the type is no preset. */
    default @Nullable SettingValues preset(T value) {
        return null;
    }
}
