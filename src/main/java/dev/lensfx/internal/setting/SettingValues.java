package dev.lensfx.internal.setting;

import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.UsageException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The settings that were given, each with a value that it allows. Immutable. */
public final class SettingValues implements Serializable {
    public static final SettingValues NONE = new SettingValues(new TreeMap<>(), new TreeMap<>());

    private static final long serialVersionUID = 1L;

    /** By the settings' names. */
    private final TreeMap<String, Object> given;

    /** What stands in for the defaults. */
    private final TreeMap<String, Object> preset;

    @SuppressWarnings("NonApiType") // The fields have to be serializable.
    private SettingValues(TreeMap<String, Object> given, TreeMap<String, Object> preset) {
        this.given = given;
        this.preset = preset;
    }

    public <T> SettingValues with(Setting<T> setting, T value) {
        Objects.requireNonNull(value, setting.name());
        if (Boolean.FALSE.equals(value)) {
            return without(setting);
        }
        TreeMap<String, Object> more = new TreeMap<>(given);
        more.put(setting.name(), setting.check(value));
        SettingValues implied = setting.type().preset(value);
        return new SettingValues(more, implied == null ? preset : implied.given);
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

    public <T> SettingValues withText(Setting<T> setting, String text) {
        return with(setting, setting.parse(text));
    }

    public SettingValues without(Setting<?> setting) {
        TreeMap<String, Object> fewer = new TreeMap<>(given);
        fewer.remove(setting.name());
        return new SettingValues(fewer, setting.type() instanceof PresetType ? NONE.given : preset);
    }

    public boolean has(Setting<?> setting) {
        return given.containsKey(setting.name());
    }

    /** The value, or else the preset's or the default, if there is one. */
    @SuppressWarnings("unchecked") // Only with() stores a value, under a setting of its type.
    public <T> @Nullable T find(Setting<T> setting) {
        Object value = given.getOrDefault(setting.name(), preset.get(setting.name()));
        return value == null ? setting.defaultValue() : (T) value;
    }

    /** The value, or else the default. */
    public <T> T get(Setting<T> setting) {
        T value = find(setting);
        if (value == null) {
            throw UsageException.of(setting, " needs a value");
        }
        return value;
    }

    public <T> T getOr(Setting<T> setting, T otherwise) {
        return has(setting) ? get(setting) : otherwise;
    }

    /** The value or the default, as a user would type it. */
    public <T> String text(Setting<T> setting) {
        return setting.type().format(get(setting));
    }

    /** Whether leaving the setting out would mean something else. */
    public <T> boolean changes(Setting<T> setting) {
        T fallback = without(setting).find(setting);
        return has(setting)
                && (fallback == null
                        || setting.role() == Setting.Role.LOOK_IF_GIVEN
                        || !text(setting).equals(setting.type().format(fallback)));
    }

    public void atMostOneOf(Setting<?>... settings) {
        List<Setting<?>> found = among(List.of(settings));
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
        List<Setting<?>> found = among(settings);
        if (!found.isEmpty()) {
            throw UsageException.of(found.get(0), " ", Message.of(reason));
        }
    }

    private List<Setting<?>> among(List<? extends Setting<?>> settings) {
        List<Setting<?>> found = new ArrayList<>();
        for (Setting<?> setting : settings) {
            if (has(setting)) {
                found.add(setting);
            }
        }
        return found;
    }

    /** Such as {@code blades=6, angle=0}: each of the settings that has a value or a default. */
    public String describe(List<? extends Setting<?>> settings) {
        StringJoiner text = new StringJoiner(", ");
        for (Setting<?> setting : settings) {
            if (find(setting) != null) {
                text.add(setting.name() + "=" + text(setting));
            }
        }
        return text.toString();
    }

    @Override
    public String toString() {
        return given.toString();
    }
}
