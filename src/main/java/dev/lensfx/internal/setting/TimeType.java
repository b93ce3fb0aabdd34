package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.job.Time;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A whole number of frames, or seconds such as {@code 1.5s} and {@code 500ms}. */
public record TimeType() implements SettingType<Time> {
    private static final Pattern SECONDS = Pattern.compile("(-?(?:\\d+\\.?\\d*|\\.\\d+)) ?(ms|s|secs?|seconds?)");
    private static final Pattern FRAMES = Pattern.compile("f?(-?\\d{1,15})f?");

    @Override
    public String label() {
        return "FRAMES|SECONDS";
    }

    @Override
    public Time parse(Message.Source setting, String text) {
        Matcher seconds = SECONDS.matcher(InputParser.normalize(text));
        Matcher frames = FRAMES.matcher(InputParser.normalize(text));
        if (seconds.matches()) {
            return Time.seconds(
                    Double.parseDouble(seconds.group(1)) / (seconds.group(2).equals("ms") ? 1000 : 1));
        }
        if (!frames.matches()) {
            throw UsageException.of(setting, " needs whole frames, or seconds such as 1.5s, not '", text, "'");
        }
        return Time.frames(Long.parseLong(frames.group(1)));
    }

    @Override
    public void check(Message.Source setting, Time length) {
        if (!(length.amount() >= 0 && Double.isFinite(length.amount()))) {
            throw UsageException.of(setting, " must be 0 or more, not ", length);
        }
    }
}
