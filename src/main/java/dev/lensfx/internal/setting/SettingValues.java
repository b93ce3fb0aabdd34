package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.job.Ease;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The values that were given for some settings. Each has passed its range check. Immutable. */
public final class SettingValues implements Serializable {
    public static final SettingValues NONE = new SettingValues(new TreeMap<>(), new TreeMap<>(), new TreeMap<>());

    private static final long serialVersionUID = 1L;

    /** By the settings' names. */
    private final TreeMap<String, Object> given;

    /** The values of a preset such as {@code --look}. They replace the defaults, and given values override them. */
    private final TreeMap<String, Object> preset;

    /** Of the settings that change over time. {@link #given} has their first value, or that of one frame. */
    private final TreeMap<String, Keyframes<?>> keys;

    @SuppressWarnings("NonApiType") // The fields have to be serializable.
    private SettingValues(
            TreeMap<String, Object> given, TreeMap<String, Object> preset, TreeMap<String, Keyframes<?>> keys) {
        this.keys = keys;
        this.given = given;
        this.preset = preset;
    }

    public <T> SettingValues with(Setting<T> setting, T value) {
        Objects.requireNonNull(value, setting.name());
        if (Boolean.FALSE.equals(value)) {
            return without(setting);
        }
        TreeMap<String, Object> extended = new TreeMap<>(given);
        extended.put(setting.name(), setting.check(value));
        SettingValues presetValues = setting.type().preset(value);
        return new SettingValues(extended, presetValues == null ? preset : presetValues.given, without(setting).keys);
    }

    /** From what a user typed for some of the settings, by their names. */
    public static SettingValues parse(List<? extends Setting<?>> settings, Map<String, String> texts) {
        SettingValues values = NONE;
        for (Setting<?> setting : settings) {
            String text = texts.get(setting.name());
            values = text == null ? values : values.withText(setting, text);
        }
        return values;
    }

    /** The text is one value, or keys. */
    public <T> SettingValues withText(Setting<T> setting, String text) {
        Keyframes<T> parsed = setting.parseKeys(text);
        if (parsed == null) {
            return with(setting, setting.parse(text));
        }
        SettingValues first = with(setting, parsed.values().get(0));
        TreeMap<String, Keyframes<?>> extended = new TreeMap<>(keys);
        extended.put(setting.name(), parsed);
        return new SettingValues(first.given, preset, extended);
    }

    public boolean hasKeys() {
        return !keys.isEmpty();
    }

    /** Null if the setting has one value for all frames. */
    @SuppressWarnings("unchecked") // Only withText() stores keys, under a setting of their type.
    public <T> @Nullable Keyframes<T> keys(Setting<T> setting) {
        return (Keyframes<T>) keys.get(setting.name());
    }

    /** The values of its keys, or else its one value. */
    public <T> List<T> all(Setting<T> setting) {
        Keyframes<T> own = keys(setting);
        return own == null ? Stream.ofNullable(find(setting)).toList() : own.values();
    }

    /** The values of one frame: {@link #get} then gives what the keys of each of these settings make at that moment. */
    public SettingValues at(List<Setting<?>> settings, Moment moment, Ease ease) {
        TreeMap<String, Object> now = new TreeMap<>(given);
        settings.forEach(setting -> putValueAt(now, setting, moment, ease));
        return new SettingValues(now, preset, keys);
    }

    private <T> void putValueAt(Map<String, Object> now, Setting<T> setting, Moment moment, Ease ease) {
        Keyframes<T> own = keys(setting);
        if (own != null && setting.type() instanceof KeyableType<T> type) {
            now.put(setting.name(), own.valueAt(type, moment, ease));
        }
    }

    public SettingValues without(Setting<?> setting) {
        TreeMap<String, Object> reduced = new TreeMap<>(given);
        reduced.remove(setting.name());
        TreeMap<String, Keyframes<?>> otherKeys = new TreeMap<>(keys);
        otherKeys.remove(setting.name());
        return new SettingValues(reduced, setting.type() instanceof PresetType ? NONE.given : preset, otherKeys);
    }

    public boolean has(Setting<?> setting) {
        return given.containsKey(setting.name());
    }

    /** The given value, or else the preset's, or else the default; null if there is none of them. */
    @SuppressWarnings("unchecked") // Only with() stores a value, under a setting of its type.
    public <T> @Nullable T find(Setting<T> setting) {
        Object value = given.getOrDefault(setting.name(), preset.get(setting.name()));
        return value == null ? setting.defaultValue() : (T) value;
    }

    /** Like {@link #find}, but throws if there is no value. */
    public <T> T get(Setting<T> setting) {
        T value = find(setting);
        if (value == null) {
            throw UsageException.of(setting, " needs a value");
        }
        return value;
    }

    /** The given value, or else {@code otherwise}. Presets and the default are ignored. */
    public <T> T getOr(Setting<T> setting, T otherwise) {
        return has(setting) ? get(setting) : otherwise;
    }

    /** The keys, the value or the default, as a user would type it. */
    public <T> String text(Setting<T> setting) {
        Keyframes<T> own = keys(setting);
        return own == null ? valueText(setting) : own.format(setting.type()::format);
    }

    /** The value that {@link #get} gives, as a user would type it. */
    public <T> String valueText(Setting<T> setting) {
        return setting.type().format(get(setting));
    }

    /** Whether the setting was given, and leaving it out would give another result. */
    public <T> boolean changes(Setting<T> setting) {
        T defaultValue = without(setting).find(setting);
        return has(setting)
                && (defaultValue == null
                        || setting.role() == Setting.Role.LOOK_IF_GIVEN
                        || !text(setting).equals(setting.type().format(defaultValue)));
    }

    public void atMostOneOf(Setting<?>... settings) {
        List<Setting<?>> found = Stream.of(settings).filter(this::has).toList();
        if (found.size() > 1) {
            throw UsageException.of("give either ", found.get(0), " or ", found.get(1), ", not both");
        }
    }

    public void bothOrNeither(Setting<?> first, Setting<?> second) {
        if (has(first) != has(second)) {
            throw UsageException.of(first, " and ", second, " go together: give both");
        }
    }

    /** Fails if one of the settings was given; silently ignoring it would hide a mistake. */
    public void reject(List<? extends Setting<?>> settings, Object... reason) {
        for (Setting<?> setting : settings) {
            if (has(setting)) {
                throw UsageException.of(setting, " ", Message.of(reason));
            }
        }
    }

    /** Such as {@code blades=6, angle=0}: each of the settings that has a value or a default. */
    public String describe(List<? extends Setting<?>> settings) {
        return settings.stream()
                .filter(setting -> find(setting) != null)
                .map(setting -> setting.name() + "=" + text(setting))
                .collect(Collectors.joining(", "));
    }

    @Override
    public String toString() {
        return given.toString();
    }
}
