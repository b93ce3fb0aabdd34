package dev.lensfx.internal.job;

import dev.lensfx.internal.setting.InputParser;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingType;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.job.Between;
import dev.lensfx.job.Ease;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The options of every verb that concern time: how keys are joined, and which frames are rendered. */
public final class TimeOptions {
    public static final Setting<Ease> EASE = Setting.choice(
                    "ease", Ease.values(), "between keys: a number or a focus may be 'TIME:VALUE TIME:VALUE'")
            .orElse(Ease.SMOOTH)
            .as(Setting.Role.INCIDENTAL);

    public static final Setting<Between<Integer>> FRAMES = Setting.of(
                    "frames", new FrameRangeType(), "renders only these, as the whole run would")
            .as(Setting.Role.INCIDENTAL);

    public static final Setting<Double> FPS = Setting.number(
                    "fps", "RATE", 1, 1000, "of a sequence, or of a pull on a still")
            .orElse(30.0)
            .fixed()
            .as(Setting.Role.INCIDENTAL);

    public static final List<Setting<?>> ALL = List.of(EASE, FRAMES, FPS);

    private record FrameRangeType() implements SettingType<Between<Integer>> {
        private static final Pattern RANGE = Pattern.compile("(-?\\d{1,9})(?: ?(?:[-–:]|\\.\\.) ?(-?\\d{1,9}))?");

        @Override
        public String label() {
            return "A-B";
        }

        @Override
        public Between<Integer> parse(Message.Source setting, String text) {
            Matcher range = RANGE.matcher(InputParser.normalize(text));
            if (!range.matches()) {
                throw UsageException.of(setting, " needs a frame or a range such as 1010-1015, not '", text, "'");
            }
            return new Between<>(
                    Integer.valueOf(range.group(1)), Integer.valueOf(range.group(range.group(2) == null ? 1 : 2)));
        }

        @Override
        public String format(Between<Integer> range) {
            return range.from() + "-" + range.to();
        }

        @Override
        public void check(Message.Source setting, Between<Integer> range) {
            if (range.from() > range.to()) {
                throw UsageException.of(setting, " ", format(range), " ends before it begins");
            }
        }
    }

    private TimeOptions() {}

    static boolean selects(SettingValues values, long frame) {
        Between<Integer> range = values.find(FRAMES);
        return range == null || (frame >= range.from() && frame <= range.to());
    }

    /** The first and the last frame to render, of so many that count from 0. */
    static Between<Integer> partOf(SettingValues values, int frames) {
        Between<Integer> range = values.getOr(FRAMES, new Between<>(0, frames - 1));
        if (range.from() >= frames || range.to() < 0) {
            throw noFrameSelected(values, 0, frames - 1);
        }
        return new Between<>(Math.max(0, range.from()), Math.min(frames - 1, range.to()));
    }

    /** A farm's last chunk may reach past the clip's end, so only a range without any of its frames is an error. */
    static UsageException noFrameSelected(SettingValues values, long first, long last) {
        return UsageException.of(
                FRAMES, " ", values.text(FRAMES), " has none of the clip's frames, which are ", first, " to ", last);
    }
}
