package dev.lensfx.internal.job.verbs;

import dev.lensfx.internal.setting.InputParser;
import dev.lensfx.internal.setting.IntegerType;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingType;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.text.HasMessage;
import dev.lensfx.internal.text.UsageException;
import dev.lensfx.job.Length;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A setting in pixels that a job may also give as a percentage of each picture's longer side. */
public record LengthType(Setting<? extends Number> pixels) implements SettingType<Length> {
    private static final double MOST_PERCENT = 100;

    /** In the job, it takes the place of the setting in pixels. */
    public static Setting<Length> of(Setting<? extends Number> pixels) {
        Setting<Length> size =
                Setting.of(pixels.name(), new LengthType(pixels), pixels.help()).as(pixels.role());
        Number fallback = pixels.defaultValue();
        return fallback == null ? size : size.orElse(Length.pixels(fallback.doubleValue()));
    }

    /** The settings, with each of the sizes in place of its namesake. */
    static List<Setting<?>> among(List<Setting<?>> settings, List<Setting<Length>> sizes) {
        List<Setting<?>> all = new ArrayList<>(settings);
        for (Setting<Length> size : sizes) {
            all.replaceAll(setting -> setting.name().equals(size.name()) ? size : setting);
        }
        return all;
    }

    /** The values with the sizes that were given in pixels, for a picture whose longer side has so many. */
    static SettingValues inPixels(SettingValues values, List<Setting<Length>> sizes, int side) {
        SettingValues resolved = values;
        for (Setting<Length> size : sizes) {
            if (values.has(size) && size.type() instanceof LengthType type) {
                double count = values.get(size).of(side);
                resolved = resolved.withText(
                        type.pixels,
                        InputParser.exact(type.pixels.type() instanceof IntegerType ? Math.rint(count) : count));
            }
        }
        return resolved;
    }

    @Override
    public String label() {
        return pixels.type().label() + "|N%";
    }

    @Override
    public Length parse(HasMessage setting, String text) {
        return parseLength(setting, text);
    }

    @Override
    public String format(Length value) {
        return value.toString();
    }

    @Override
    public void check(HasMessage setting, Length value) {
        if (!value.isPercent()) {
            pixels.parse(InputParser.exact(value.value()));
        } else if (!(value.value() >= 0 && value.value() <= MOST_PERCENT)) {
            throw UsageException.of(setting, " must be from 0% to 100%, not ", value);
        }
    }

    @Override
    public String range(@Nullable Length fallback) {
        return pixels.range();
    }

    static Length parseLength(HasMessage setting, String text) {
        String plain = InputParser.normalize(text);
        double value = InputParser.number(setting, plain.replaceFirst("(?<=[\\d. ])(%|px)$", ""));
        return plain.endsWith("%") ? Length.percent(value) : Length.pixels(value);
    }
}
