package dev.lensfx.internal.job.verbs;

import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.Type;
import dev.lensfx.internal.setting.Typed;
import dev.lensfx.internal.setting.Values;
import dev.lensfx.internal.setting.Whole;
import dev.lensfx.internal.text.Misuse;
import dev.lensfx.internal.text.Worded;
import dev.lensfx.job.Length;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A setting in pixels that a job may also give as a percentage of each picture's longer side. */
public record Measure(Setting<? extends Number> pixels) implements Type<Length> {
    private static final double MOST_PERCENT = 100;

    /** In the job, it takes the place of the setting in pixels. */
    public static Setting<Length> of(Setting<? extends Number> pixels) {
        Setting<Length> size =
                Setting.of(pixels.name(), new Measure(pixels), pixels.help()).as(pixels.role());
        Number fallback = pixels.fallback();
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
    static Values inPixels(Values values, List<Setting<Length>> sizes, int side) {
        Values resolved = values;
        for (Setting<Length> size : sizes) {
            if (values.has(size) && size.type() instanceof Measure type) {
                double count = values.get(size).of(side);
                resolved = resolved.withText(
                        type.pixels, Typed.exact(type.pixels.type() instanceof Whole ? Math.rint(count) : count));
            }
        }
        return resolved;
    }

    @Override
    public String label() {
        return pixels.type().label() + "|N%";
    }

    @Override
    public Length parse(Worded setting, String text) {
        return Lengths.one(setting, text);
    }

    @Override
    public String format(Length value) {
        return value.toString();
    }

    @Override
    public void check(Worded setting, Length value) {
        if (!value.isPercent()) {
            pixels.parse(Typed.exact(value.value()));
        } else if (!(value.value() >= 0 && value.value() <= MOST_PERCENT)) {
            throw Misuse.of(setting, " must be from 0% to 100%, not ", value);
        }
    }

    @Override
    public String range(@Nullable Length fallback) {
        return pixels.range();
    }
}
