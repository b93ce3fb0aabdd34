package dev.lensfx.internal.setting;

import dev.lensfx.internal.text.HasMessage;
import dev.lensfx.internal.text.Message;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One setting, declared once for the range check, the option, its help, the docs, a batch's fingerprint and the
 * property tests.
 *
 * @param <T> an immutable and serialisable type
 */
public final class Setting<T> implements HasMessage {
    /** What a value means for the finished picture. */
    public enum Role {
        /** It decides the look, and giving the default is the same as giving nothing. */
        LOOK,
        /** It decides the look, and its default gives way to other settings. */
        LOOK_IF_GIVEN,
        /** It leaves the pixels alone, or names a file that counts by its own name and stamp. */
        INCIDENTAL
    }

    private final String name;
    private final SettingType<T> type;
    private final @Nullable T defaultValue;
    private final String help;
    private final Role role;

    private Setting(String name, SettingType<T> type, @Nullable T defaultValue, String help, Role role) {
        this.name = name;
        this.type = type;
        this.defaultValue = defaultValue;
        this.help = help;
        this.role = role;
    }

    /** Without a default. The name is the option's, without its dashes. */
    public static <T> Setting<T> of(String name, SettingType<T> type, String help) {
        return new Setting<>(name, type, null, help, Role.LOOK);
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

    /** The settings of several lists in one, each name once. */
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

    /** The same with this default. */
    public Setting<T> orElse(T value) {
        return new Setting<>(name, type, value, help, role);
    }

    /** The same name and range with another help. */
    public Setting<T> described(String otherHelp) {
        return new Setting<>(name, type, defaultValue, otherHelp, role);
    }

    public Setting<T> as(Role other) {
        return new Setting<>(name, type, defaultValue, help, other);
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

    /** Returns the value if it is allowed. */
    public T check(T value) {
        type.check(this, value);
        return value;
    }

    /** From what a user typed. */
    public T parse(String text) {
        return check(type.parse(this, text));
    }

    public String help() {
        return help;
    }

    /** With the default; may be empty. */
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
