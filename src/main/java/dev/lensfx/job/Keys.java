package dev.lensfx.job;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An option's values over time, for {@link Job#with(Option, Keys)}. Immutable.
 *
 * <pre>{@code
 * Job.dof().with(Option.FOCUS, Keys.at(Time.frames(1001), 0.3).then(Time.frames(1024), 2.0));
 * }</pre>
 *
 * @param <T> the option's value
 */
public final class Keys<T> {
    private final List<Map.Entry<Time, T>> keys;

    private Keys(List<Map.Entry<Time, T>> keys) {
        this.keys = keys;
    }

    /** The first key. */
    public static <T> Keys<T> at(Time time, T value) {
        return new Keys<>(List.of(Map.entry(time, value)));
    }

    /** These keys, and a later one. */
    public Keys<T> then(Time time, T value) {
        return new Keys<>(
                Stream.concat(keys.stream(), Stream.of(Map.entry(time, value))).toList());
    }

    /** As on the command line. */
    String text(Function<T, String> format) {
        return keys.stream()
                .map(key -> key.getKey() + ":" + format.apply(key.getValue()))
                .collect(Collectors.joining(" "));
    }
}
