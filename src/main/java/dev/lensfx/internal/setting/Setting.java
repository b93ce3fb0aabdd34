package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The one declaration of a setting. The range check, the command-line option, its help, the studio's control, a batch's
 * fingerprint and the property tests are all derived from it.
 *
 * @param <T> the value, which must be immutable and serializable
 */
public final class Setting<T> implements Message.Source {
    /** How a setting counts in a batch's fingerprint, and when two jobs are compared. */
    public enum Role {
        /** It affects the pixels. Giving its default is the same as leaving it out. */
        LOOK,
        /** It affects the pixels, even at its default: when it is left out, its value follows from other settings. */
        LOOK_IF_GIVEN,
        /**
         * It is not in the fingerprint. Either it does not affect the pixels, or it names a picture's map, which the
         * state records as a file.
         */
        INCIDENTAL
    }

    private final String name;
    private final SettingType<T> type;
    private final @Nullable T defaultValue;
    private final String help;
    private final Role role;
    private final boolean fixed;

    private Setting(String name, SettingType<T> type, @Nullable T defaultValue, String help, Role role, boolean fixed) {
        this.fixed = fixed;
        this.name = name;
        this.type = type;
        this.defaultValue = defaultValue;
        this.help = help;
        this.role = role;
    }

    /** Without a default. The name is the option's, without its dashes. */
    public static <T> Setting<T> of(String name, SettingType<T> type, String help) {
        return new Setting<>(name, type, null, help, Role.LOOK, false);
    }

    public static Setting<Double> number(String name, String label, double min, double max, String help) {
        return of(name, new DoubleType(label, min, max), help);
    }

    public static Setting<Integer> integer(String name, String label, int min, int max, String help) {
        return of(name, new IntegerType(label, min, max), help);
    }

    public static <E extends Enum<E>> Setting<E> choice(String name, E[] constants, String help) {
        return of(name, new EnumType<>(List.of(constants), Map.of()), help);
    }

    public static Setting<Boolean> flag(String name, String help) {
        return of(name, new FlagType(), help).orElse(false);
    }

    public static Setting<String> text(String name, String label, String help) {
        return of(name, new StringType(label), help);
    }

    /** Concatenates lists of settings. Of several with the same name, the first is kept. */
    @SafeVarargs
    public static List<Setting<?>> join(List<? extends Setting<?>>... lists) {
        Map<String, Setting<?>> all = new LinkedHashMap<>();
        for (List<? extends Setting<?>> list : lists) {
            for (Setting<?> setting : list) {
                all.putIfAbsent(setting.name, setting);
            }
        }
        return List.copyOf(all.values());
    }

    /** A copy with this default. */
    public Setting<T> orElse(T value) {
        return new Setting<>(name, type, value, help, role, fixed);
    }

    /** A copy with another help text. */
    public Setting<T> described(String otherHelp) {
        return new Setting<>(name, type, defaultValue, otherHelp, role, fixed);
    }

    /** A copy with another role. */
    public Setting<T> as(Role other) {
        return new Setting<>(name, type, defaultValue, help, other, fixed);
    }

    /** A copy that takes no keys, since it is the same for all frames. */
    public Setting<T> fixed() {
        return new Setting<>(name, type, defaultValue, help, role, true);
    }

    public boolean takesKeys() {
        return !fixed && type instanceof KeyableType;
    }

    /** Null if the text is one value, as the f-number {@code 1:2.8} is. */
    @Nullable
    Keyframes<T> parseKeys(String text) {
        boolean hasKeys =
                !fixed && InputParser.normalize(text).contains(":") && !UnitParser.isRatio(text, type.label());
        return hasKeys && type instanceof KeyableType<T> keyable ? Keyframes.parse(this, keyable, text) : null;
    }

    public String name() {
        return name;
    }

    public SettingType<T> type() {
        return type;
    }

    public @Nullable T defaultValue() {
        return defaultValue;
    }

    public Role role() {
        return role;
    }

    /** Returns the value, or throws a {@code UsageException} if it is out of range. */
    public T check(T value) {
        type.check(this, value);
        return value;
    }

    /** Parses and checks what a user typed. */
    public T parse(String text) {
        return check(type.parse(this, text));
    }

    public String help() {
        return help;
    }

    /** The range and the default, for the help; may be empty. */
    public String range() {
        return type.range(defaultValue);
    }

    /** The help with the range and the default. */
    public String describe() {
        String range = range();
        return range.isEmpty() ? help : help + " (" + range + ")";
    }

    @Override
    public Message message() {
        return Message.option(name, name);
    }

    @Override
    public String toString() {
        return name;
    }
}
