package dev.lensfx.internal.job;

import dev.lensfx.internal.batch.BatchFingerprint;
import dev.lensfx.internal.batch.FileEntry;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.SequencePattern;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.setting.Keyframes;
import dev.lensfx.internal.setting.Moment;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.setting.SettingValues;
import dev.lensfx.internal.system.UsageException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** A batch's pictures as the frames of a clip: their times, which of them are rendered, and what keys make of each. */
public record BatchTimeline(JobSpec job, List<InputSet> files) implements Serializable {
    /** Throws if the keys or the range of frames do not fit these pictures. */
    public BatchTimeline checked() {
        if (!job.values().hasKeys() && !job.values().has(TimeOptions.FRAMES)) {
            job.checkWithoutClip();
            return this;
        }
        for (int index = 0; index < files.size(); index++) {
            FileEntry picture = files.get(index).picture();
            if (SequencePattern.frameOf(picture) == null
                    || (job.values().hasKeys() && index > 0 && number(index) <= number(index - 1))) {
                throw UsageException.of(
                        "keys and ",
                        TimeOptions.FRAMES,
                        " need pictures whose names have rising frame numbers, and ",
                        picture.name(),
                        " has not");
            }
        }
        long last = number(files.size() - 1);
        job.checkClip(moment(number(0)), new Moment(last, moment(last + 1).seconds()));
        if (selected().isEmpty()) {
            throw TimeOptions.noFrameSelected(job.values(), number(0), last);
        }
        return this;
    }

    /** The indexes of the pictures to render. */
    public List<Integer> selected() {
        return IntStream.range(0, files.size())
                .filter(index ->
                        !job.values().has(TimeOptions.FRAMES) || TimeOptions.selects(job.values(), number(index)))
                .boxed()
                .toList();
    }

    public List<InputSet> selectedFiles() {
        return selected().stream().map(files::get).toList();
    }

    /** Whether one picture is every frame. */
    boolean isStill() {
        return job.values().hasKeys()
                && files.get(0)
                        .picture()
                        .location()
                        .equals(files.get(files.size() - 1).picture().location());
    }

    public Frame frame(int index) {
        return job.values().hasKeys() ? timed(index) : Frame.inBatch(index, files.size());
    }

    Frame timed(int index) {
        return new Frame(
                index, files.size(), isStill() ? Frame.Origin.STILL : Frame.Origin.FILES, moment(number(index)), 1);
    }

    private long number(int index) {
        return Objects.requireNonNull(SequencePattern.frameOf(files.get(index).picture()));
    }

    private Moment moment(long number) {
        return Moment.of(number, (double) (number - number(0)) / job.values().get(TimeOptions.FPS));
    }

    /** The parameters are the fingerprint's own. */
    public BatchFingerprint fingerprint(List<String> settings, String portable) {
        List<String> perFrame = new ArrayList<>();
        String earlierFiles = "";
        for (int index = 0; job.values().hasKeys() && index < files.size(); index++) {
            perFrame.add(keysAt(frame(index)) + earlierFiles);
            earlierFiles =
                    job.picksOverTime() && !isStill() ? BatchFingerprint.chained(earlierFiles, files.get(index)) : "";
        }
        return BatchFingerprint.of(settings, portable, job.usesNewDefaults(), job.dependency(), files, perFrame);
    }

    /** All that a frame takes from the keys and no more, so that a changed key leaves the other frames up to date. */
    private String keysAt(Frame frame) {
        SettingValues now = job.valuesAt(frame);
        Moment time = Objects.requireNonNull(frame.time());
        FocusOptions focus = new FocusOptions(now);
        StringBuilder text = new StringBuilder();
        for (Setting<?> setting : job.verb().settings()) {
            Keyframes<?> keys = now.keys(setting);
            if (keys == null) {
                continue;
            }
            text.append('\0').append(setting.name()).append('=');
            if (setting.equals(focus.point())) {
                keys.keys()
                        .subList(0, keys.indexAt(time) + 1)
                        .forEach(key -> text.append(key.time()).append(key.value()));
                text.append(time)
                        .append(
                                keys.indexAt(time) == 0
                                        ? ""
                                        : now.describe(List.of(FocusOptions.PULL, TimeOptions.EASE)));
            } else if (setting.equals(focus.depth())) {
                Keyframes.Position at = keys.positionAt(time, now.get(TimeOptions.EASE));
                // Without a real lens, the earlier keys have set the aperture.
                int from = RealLens.isIn(now) ? at.index() : 0;
                text.append(keys.values().subList(from, at.index() + (at.share() == 0 ? 1 : 2)))
                        .append(at.share());
            } else {
                text.append(now.valueText(setting));
            }
        }
        return text.append(job.verb() == Verb.COC ? CocVerb.whiteKeys(now) : "").toString();
    }
}
