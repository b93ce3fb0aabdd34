package dev.lensfx.cli;

import dev.lensfx.internal.Setting;
import dev.lensfx.internal.Text;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** What the user typed after the verb. A value that makes no sense is an {@link IllegalArgumentException}. */
final class Arguments {
    private final SortedMap<String, String> values = new TreeMap<>();
    private final List<String> inputs;

    Arguments(ParseResult parsed) {
        for (OptionSpec option : parsed.matchedOptions()) {
            Object value = option.getValue();
            values.put(option.longestName().substring(2), String.valueOf(value));
        }
        this.inputs = parsed.matchedPositionalValue(0, List.of());
    }

    private Arguments(Arguments other) {
        this.values.putAll(other.values);
        this.inputs = other.inputs;
    }

    Arguments with(String name, String value) {
        Arguments changed = new Arguments(this);
        changed.values.put(name, value);
        return changed;
    }

    List<String> inputs() {
        return inputs;
    }

    boolean has(String name) {
        return values.containsKey(name);
    }

    boolean has(Setting setting) {
        return has(setting.name());
    }

    @Nullable
    String optional(String name) {
        return values.get(name);
    }

    String text(String name) {
        String text = values.get(name);
        if (text == null || text.isEmpty()) {
            throw new IllegalArgumentException("--" + name + " needs a value");
        }
        return text;
    }

    /** The value, or else the default. */
    double number(Setting setting) {
        if (!has(setting) && !Double.isNaN(setting.fallback())) {
            return setting.fallback();
        }
        return checked(setting, number(setting.name(), text(setting.name())));
    }

    int whole(Setting setting) {
        return (int) number(setting);
    }

    static double checked(Setting setting, double value) {
        try {
            return setting.check(value);
        } catch (IllegalArgumentException outOfRange) {
            throw new IllegalArgumentException("--" + outOfRange.getMessage(), outOfRange);
        }
    }

    static double number(String option, String text) {
        String plain = tidy(text);
        if (plain.equals("inf") || plain.equals("infinity")) {
            return Double.POSITIVE_INFINITY;
        }
        if (!plain.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?")) {
            String hint = plain.matches("-?\\d+,\\d+") ? "; write decimals with a point" : "";
            throw new IllegalArgumentException("--" + option + " needs a number, not '" + text + "'" + hint);
        }
        return Double.parseDouble(plain);
    }

    /** Undoes what word processors and input methods do to pasted text. */
    static String tidy(String text) {
        boolean ascii = text.chars().allMatch(character -> character < 128);
        String plain =
                ascii ? text : Normalizer.normalize(text, Normalizer.Form.NFKC).replace('\u2212', '-');
        return plain.strip().toLowerCase(Locale.ROOT);
    }

    /** The parts of a value such as {@code 12,34}, whose form the label shows. */
    List<String> parts(String name, String label) {
        String[] parts = tidy(text(name)).split(",", -1);
        if (parts.length != label.split(",", -1).length) {
            throw new IllegalArgumentException("--" + name + " needs " + label + ", not '" + text(name) + "'");
        }
        return List.of(parts);
    }

    <E extends Enum<E>> E choice(String name, E[] constants, E fallback) {
        return has(name) ? choice(name, constants) : fallback;
    }

    <E extends Enum<E>> E choice(String name, E[] constants) {
        for (E constant : constants) {
            if (Text.word(constant).equals(tidy(text(name)).replace('_', '-'))) {
                return constant;
            }
        }
        throw new IllegalArgumentException("--" + name + " must be one of "
                + String.join(", ", Options.words(constants)) + ", not '" + text(name) + "'");
    }

    void atMostOneOf(String... names) {
        List<String> given = given(List.of(names));
        if (given.size() > 1) {
            throw new IllegalArgumentException(
                    "give either --" + given.get(0) + " or --" + given.get(1) + ", not both");
        }
    }

    /** Fails if one of the options was given; silently ignoring it would hide a mistake. */
    void reject(String reason, Collection<String> names) {
        List<String> given = given(names);
        if (!given.isEmpty()) {
            throw new IllegalArgumentException("--" + given.get(0) + " " + reason);
        }
    }

    private List<String> given(Collection<String> names) {
        List<String> given = new ArrayList<>(names);
        given.retainAll(values.keySet());
        return given;
    }

    /** All options but the given ones, in one order. */
    String summary(Collection<String> leftOut) {
        StringBuilder summary = new StringBuilder();
        for (Map.Entry<String, String> option : values.entrySet()) {
            if (!leftOut.contains(option.getKey())) {
                summary.append('\0').append(option.getKey()).append('=').append(option.getValue());
            }
        }
        return summary.toString();
    }
}
