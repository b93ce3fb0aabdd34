package dev.lensfx.internal.job;

import dev.lensfx.internal.setting.InputParser;
import dev.lensfx.internal.setting.IntegerType;
import dev.lensfx.internal.setting.KeyableType;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.job.Length;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A setting in pixels that a job may also give as a percentage of each picture's longer side. */
public record LengthType(Setting<? extends Number> pixels) implements KeyableType<Length> {
    private static final double MAX_PERCENT = 100;

    /** The setting that a job has in place of an effect's setting in pixels. The two have the same name. */
    public static Setting<Length> of(Setting<? extends Number> pixels) {
        Setting<Length> size =
                Setting.of(pixels.name(), new LengthType(pixels), pixels.help()).as(pixels.role());
        Number defaultValue = pixels.defaultValue();
        return defaultValue == null ? size : size.orElse(Length.pixels(defaultValue.doubleValue()));
    }

    /** The settings, in which each of {@code sizes} replaces the setting that has its name. */
    static List<Setting<?>> among(List<Setting<?>> settings, List<Setting<Length>> sizes) {
        List<Setting<?>> all = new ArrayList<>(settings);
        for (Setting<Length> size : sizes) {
            all.replaceAll(setting -> setting.name().equals(size.name()) ? size : setting);
        }
        return all;
    }

    /** The values with each percentage converted to pixels. {@code side} is the picture's longer side. */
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
    public Length parse(Message.Source setting, String text) {
        return parseLength(setting, text);
    }

    @Override
    public void check(Message.Source setting, Length value) {
        if (!value.isPercent()) {
            pixels.parse(InputParser.exact(value.value()));
        } else if (!(value.value() >= 0 && value.value() <= MAX_PERCENT)) {
            throw UsageException.of(setting, " must be from 0% to 100%, not ", value);
        }
    }

    @Override
    public String range(@Nullable Length defaultValue) {
        return pixels.range();
    }

    static Length parseLength(Message.Source setting, String text) {
        String normalized = InputParser.normalize(text);
        double value = InputParser.number(setting, normalized.replaceFirst("(?<=[\\d. ])(%|px)$", ""));
        return normalized.endsWith("%") ? Length.percent(value) : Length.pixels(value);
    }

    @Override
    public Length between(Length from, Length to, double share) {
        Length mixed = mix(from, to, share);
        return !mixed.isPercent() && pixels.type() instanceof IntegerType
                ? Length.pixels(Math.rint(mixed.value()))
                : mixed;
    }

    static Length mix(Length from, Length to, double share) {
        double value = KeyableType.mix(from.value(), to.value(), share);
        return from.isPercent() || to.isPercent() ? Length.percent(value) : Length.pixels(value);
    }

    @Override
    public boolean haveOneUnit(Length first, Length second) {
        return areAlike(first, second);
    }

    /** 0 is the same in either unit. */
    static boolean areAlike(Length first, Length second) {
        return first.isPercent() == second.isPercent() || first.value() == 0 || second.value() == 0;
    }
}
