package dev.lensfx.internal.setting;

import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.job.Ease;
import dev.lensfx.job.Time;
import java.io.Serializable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A setting's values over time, as in {@code 1001:0.3m 1024:2m}.
 *
 * @param keys at least one, in order, with their times in one unit
 * @param <T> the values' class
 */
public record Keyframes<T>(List<Keyframe<T>> keys) implements Serializable {
    /** A value may hold spaces and commas, so a key ends only where the next time begins. */
    private static final Pattern BEFORE_KEY = Pattern.compile("(?:[,;]? |;)(?=[^ :]++:)");

    /**
     * One key.
     *
     * @param typed as the user wrote it, for an error to quote
     * @param <T> the value's class
     */
    public record Keyframe<T>(Time time, T value, String typed) implements Serializable {}

    /** A moment lies this share of the way from the key at {@code index} to the next. It is 0 while a value holds. */
    public record Position(int index, double share) {}

    static <T> Keyframes<T> parse(Message.Source setting, KeyableType<T> type, String text) {
        String spaced = Text.normalized(text, Normalizer.Form.NFKC)
                .replaceAll("\\s+", " ")
                .replaceAll(" (?=:|s ?:)|(?<=:) ", "")
                .replaceFirst("[,;] ?$", "")
                .strip();
        List<Keyframe<T>> keys = new ArrayList<>();
        for (String typed : BEFORE_KEY.split(spaced, -1)) {
            Keyframe<T> key = parseKey(setting, type, typed);
            if (!keys.isEmpty()) {
                checkOrder(setting, keys.get(keys.size() - 1), key);
            }
            for (Keyframe<T> earlier : keys) {
                if (!type.haveOneUnit(earlier.value(), key.value())) {
                    throw bad(setting, key.typed(), "has another unit than '", earlier.typed(), "'");
                }
            }
            keys.add(key);
        }
        return new Keyframes<>(List.copyOf(keys));
    }

    private static <T> Keyframe<T> parseKey(Message.Source setting, KeyableType<T> type, String typed) {
        String[] parts = typed.split(":", 2);
        if (parts.length < 2) {
            throw bad(setting, typed, "has no time; write TIME:VALUE");
        }
        Time time = new TimeType().parse(() -> Message.of(setting, ": the time of the key '", typed, "'"), parts[0]);
        try {
            T value = type.parse(setting, parts[1]);
            type.check(setting, value);
            return new Keyframe<>(time, value, typed);
        } catch (IllegalArgumentException wrong) {
            throw UsageException.of(Message.from(wrong), ", in the key '", typed, "'");
        }
    }

    private static void checkOrder(Message.Source setting, Keyframe<?> last, Keyframe<?> key) {
        if (key.time().inSeconds() != last.time().inSeconds()) {
            throw bad(setting, key.typed(), "and '", last.typed(), "' mix frames and seconds");
        }
        if (key.time().amount() == last.time().amount()) {
            throw bad(setting, key.typed(), "has the same time as '", last.typed(), "'");
        }
        if (key.time().amount() < last.time().amount()) {
            throw bad(setting, key.typed(), "is out of order: it is earlier than '", last.typed(), "'");
        }
    }

    private static UsageException bad(Message.Source setting, String typed, Object... reason) {
        return UsageException.of(setting, ": the key '", typed, "' ", Message.of(reason));
    }

    /** Throws if a key lies outside a clip. {@code end} has the last frame's number, and the time when it ends. */
    public void checkWithin(Message.Source setting, Moment first, Moment end) {
        for (Keyframe<T> key : keys) {
            Time time = key.time();
            // A file's times are rounded to as little as a millisecond.
            if (time.amount() < first.like(time) || time.amount() > end.like(time) + 0.001) {
                throw bad(
                        setting,
                        key.typed(),
                        "is outside the clip, which ",
                        time.inSeconds()
                                ? "lasts " + Text.number(end.seconds(), 4) + " s"
                                : "has the frames " + first.frame() + " to " + end.frame());
            }
        }
    }

    public List<T> values() {
        return keys.stream().map(Keyframe::value).toList();
    }

    /** The index of the last key that is not after this moment; 0 before the first. */
    public int indexAt(Moment moment) {
        int index = 0;
        while (index + 1 < keys.size()
                && timeOf(index + 1) <= moment.like(keys.get(0).time())) {
            index++;
        }
        return index;
    }

    public Position positionAt(Moment moment, Ease ease) {
        int index = indexAt(moment);
        double since = moment.like(keys.get(0).time()) - timeOf(index);
        return new Position(
                index, index + 1 == keys.size() ? 0 : eased(since / (timeOf(index + 1) - timeOf(index)), ease));
    }

    private double timeOf(int index) {
        return keys.get(index).time().amount();
    }

    /** The share of the way, from the share of the time. Both stop at 0 and at 1. */
    public static double eased(double time, Ease ease) {
        double share = Math.max(0, Math.min(1, time));
        return ease == Ease.LINEAR ? share : share * share * (3 - 2 * share);
    }

    T valueAt(KeyableType<T> type, Moment moment, Ease ease) {
        Position at = positionAt(moment, ease);
        T from = keys.get(at.index()).value();
        return at.share() == 0
                ? from
                : type.between(from, keys.get(at.index() + 1).value(), at.share());
    }

    /** As a user would type them. */
    public String format(Function<T, String> valueText) {
        return keys.stream()
                .map(key -> key.time() + ":" + valueText.apply(key.value()))
                .collect(Collectors.joining(" "));
    }
}
