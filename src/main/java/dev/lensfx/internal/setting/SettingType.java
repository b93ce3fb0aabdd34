package dev.lensfx.internal.setting;

import dev.lensfx.internal.text.HasMessage;
import dev.lensfx.internal.text.UsageException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values that a setting takes, and how they are written. What makes no sense is a {@link UsageException}.
 *
 * @param <T> the values' class
 */
public interface SettingType<T> {
    /** What the help shows in place of the value. */
    String label();

    T parse(HasMessage setting, String text);

    /** One spelling for each value, which {@link #parse} turns back into it. */
    String format(T value);

    default void check(HasMessage setting, T value) {}

    /** For the help, such as {@code 0 to 1, default 0}; may be empty. */
    default String range(@Nullable T fallback) {
        return "";
    }

    /** All that can be typed, if it is one of a few words; else empty. */
    default List<String> words() {
        return List.of();
    }

    /** The values of other settings that this one stands for; null if the type is no preset. */
    default @Nullable SettingValues preset(T value) {
        return null;
    }
}
