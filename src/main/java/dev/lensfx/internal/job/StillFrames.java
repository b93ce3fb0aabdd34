package dev.lensfx.internal.job;

import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.batch.SequencePattern;
import dev.lensfx.internal.setting.Keyframes;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Text;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.job.Time;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The frames that keys make of one picture. They last until the last key, or until the pull that it starts has ended.
 */
final class StillFrames {
    /** Nearly an hour at 30 frames a second. */
    private static final int MOST_FRAMES = 100_000;

    private StillFrames() {}

    /**
     * The picture's files once for each frame, with that frame's number.
     *
     * @param output names the frames, whose numbers then start at the first key in frames; null for a video's, from 0
     */
    static List<InputSet> of(JobSpec job, Path picture, @Nullable SequencePattern output) {
        double fps = job.values().get(TimeOptions.FPS);
        List<Time> times = job.keyed().stream()
                .flatMap(setting -> timesOf(job, setting).stream())
                .toList();
        long first = output == null
                ? 0
                : (long) times.stream()
                        .filter(time -> !time.inSeconds())
                        .mapToDouble(Time::amount)
                        .min()
                        .orElse(0);
        Time pull = job.values().get(FocusOptions.PULL);
        double last = first;
        for (Setting<?> setting : job.keyed()) {
            boolean pulls = (setting.equals(FocusOptions.AT) || setting.equals(FocusOptions.SUBJECT_AT))
                    && timesOf(job, setting).size() > 1;
            for (Time time : timesOf(job, setting)) {
                last = Math.max(
                        last, (time.inSeconds() ? first : 0) + frames(time, fps) + (pulls ? frames(pull, fps) : 0));
            }
        }
        if (last - first >= MOST_FRAMES) {
            throw UsageException.of(
                    "these keys make ",
                    Text.number(last - first + 1),
                    " frames of one picture, and the most is ",
                    MOST_FRAMES);
        }
        InputSet files = new JobInputs(job, InputSpec.of(picture)).find();
        if (output != null) {
            checkIsNoFrame(files.picture(), times, first, (long) last);
        }
        return LongStream.rangeClosed(first, (long) last)
                .mapToObj(number -> files.asFrame(number, output == null ? "" : output.nameOf(number)))
                .toList();
    }

    private static List<Time> timesOf(JobSpec job, Setting<?> setting) {
        return Objects.requireNonNull(job.values().keys(setting)).keys().stream()
                .map(Keyframes.Keyframe::time)
                .toList();
    }

    private static double frames(Time time, double fps) {
        return time.inSeconds() ? Math.ceil(time.amount() * fps - 1e-6) : time.amount();
    }

    /** A farm may render a sequence's frames one by one. One of those must not become all of the shot's outputs. */
    private static void checkIsNoFrame(FileEntry picture, List<Time> times, long first, long last) {
        Matcher name =
                Pattern.compile("(.*?)(\\d{3,18})(\\.\\w+)", Pattern.DOTALL).matcher(picture.fileName());
        if (!name.matches() || times.stream().allMatch(Time::inSeconds)) {
            return;
        }
        long number = Long.parseLong(name.group(2));
        SequencePattern own = new SequencePattern(name.group(1), name.group(2).length(), name.group(3));
        if ((number >= first && number <= last)
                || Files.exists(Path.of(picture.location()).resolveSibling(own.nameOf(first)))) {
            throw UsageException.of(
                    picture.fileName(),
                    " may be one frame of a sequence, or a still to make all frames from. For the frame, name ",
                    name.group(1) + "#".repeat(own.digits()) + name.group(3),
                    " and give ",
                    TimeOptions.FRAMES,
                    " ",
                    number,
                    "; for a still, give the keys in seconds, or rename it");
        }
    }
}
