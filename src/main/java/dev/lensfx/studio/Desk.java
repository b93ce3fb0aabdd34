package dev.lensfx.studio;

import dev.lensfx.internal.batch.Devices;
import dev.lensfx.internal.job.Draft;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.verbs.DepthChoices;
import dev.lensfx.internal.job.verbs.MaskChoices;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.text.Text;
import java.io.File;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The photo that is open, and the requests for it, of which the newest wins. */
final class Desk {
    /** What a file is for. */
    enum Role {
        PHOTO,
        DEPTH,
        MATTE
    }

    /** Facts for the page, and a file. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    record Answer(Map<String, Object> facts, byte[] file) {}

    private record Open(Path photo, JobSpec job, Draft draft) {}

    private final JobSpec given;
    private final Uploads uploads;
    private final Activity activity;
    private final Devices devices;
    private final AtomicLong newest = new AtomicLong();
    private final Map<Role, Path> waiting = new EnumMap<>(Role.class);
    private volatile @Nullable Open open;

    Desk(JobSpec given, @Nullable Path photo, Uploads uploads, Activity activity, Devices devices) {
        this.given = given;
        this.uploads = uploads;
        this.activity = activity;
        this.devices = devices;
        this.open = photo == null ? null : new Open(photo, given, new Draft(photo, given, activity));
    }

    Map<String, Object> describe() {
        Open now = open;
        return Map.of(
                "controls",
                Controls.describe(),
                "options",
                Controls.texts(given.values(), false),
                "limit",
                Uploads.MOST_MEGABYTES,
                "photo",
                now == null ? "" : String.valueOf(now.photo().getFileName()));
    }

    Answer render(Form form) {
        Draft.View view = form.choice("view", Draft.View.values());
        // What is to be saved is finished in any case, and a look at the original waits for nobody.
        boolean yields = view == Draft.View.RESULT || view == Draft.View.ZONES || view == Draft.View.PIXELS;
        long ticket = yields ? newest.incrementAndGet() : 0;
        Runnable checkWanted = () -> {
            if (yields && newest.get() != ticket) {
                throw new Refusal(Refusal.SUPERSEDED, "a newer request has taken its place");
            }
        };
        synchronized (this) {
            checkWanted.run();
            Open now = open;
            if (now == null) {
                throw new Refusal(400, "open a photo first");
            }
            activity.begin(view.isFullSize() ? "rendering at full size" : "preparing the picture and its depth");
            return answer(now, view, form, share -> {
                activity.reach(share);
                if (share < 1) {
                    checkWanted.run();
                }
            });
        }
    }

    private Answer answer(Open now, Draft.View view, Form form, DoubleConsumer progress) {
        JobSpec job = Controls.applied(now.job(), form.options());
        Draft.Made made =
                now.draft().make(view, job, form.strokes(), form.side("width"), form.side("height"), devices, progress);
        JobSpec named = made.job();
        for (Setting<String> file : List.of(DepthChoices.DEPTH, DepthChoices.MATTE)) {
            named = named.values().has(file)
                    ? named.with(file, uploads.withOwnNames(named.values().get(file)))
                    : named;
        }
        String photo = uploads.withOwnNames(now.photo().toString());
        String output = now.draft().outputName(job);
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("photo", String.valueOf(now.photo().getFileName()));
        facts.put("name", made.name());
        facts.put("width", made.width());
        facts.put("height", made.height());
        facts.put("notes", made.notes());
        facts.put("warnings", made.warnings().stream().map(this::worded).toList());
        facts.put("values", Controls.texts(job.values(), true));
        facts.put("command", Snippets.command(named, photo, output, File.separatorChar == '\\'));
        facts.put("java", Snippets.java(named, photo, output));
        Draft.Range range = made.range();
        if (range != null) {
            List<String> values = range.values().stream()
                    .map(value -> value > 1e8 ? "inf" : Text.number(value, 4))
                    .toList();
            facts.put(
                    "range",
                    Map.of(
                            "counts",
                            range.counts(),
                            "values",
                            values,
                            "metres",
                            range.metres(),
                            "from",
                            range.from(),
                            "to",
                            range.to()));
        }
        return new Answer(facts, made.bytes());
    }

    /** Keeps a file for the next {@link #take}, since a photo and its map arrive one by one. */
    synchronized void offer(Role role, Path file) {
        Path replaced = waiting.put(role, file);
        uploads.discard(replaced == null ? null : replaced.toString());
    }

    /** Forgets the files that came with one that could not be stored. */
    synchronized void dropOffers() {
        waiting.values().forEach(file -> uploads.discard(file.toString()));
        waiting.clear();
    }

    /** The offered files take their places only once a preview has been made with them, which is the answer. */
    synchronized Answer take(Form form) {
        Open before = open;
        Map<Role, Path> files = new EnumMap<>(waiting);
        waiting.clear();
        try {
            Open next = before;
            for (Map.Entry<Role, Path> file : files.entrySet()) {
                next = with(next, file.getKey(), file.getValue());
            }
            if (next == null) {
                throw new Refusal(400, "open a photo first");
            }
            activity.begin("reading " + next.photo().getFileName() + " and finding its depth");
            Answer answer = answer(next, Draft.View.RESULT, form, share -> {});
            open = next;
            return answer;
        } finally {
            Open now = open;
            List<String> used = filesOf(now);
            Stream.concat(files.values().stream().map(Path::toString), filesOf(before).stream())
                    .filter(name -> !used.contains(name))
                    .forEach(uploads::discard);
            // Java would otherwise grow its heap for the next photo before it looked at the last one's.
            System.gc();
        }
    }

    private Open with(@Nullable Open before, Role role, Path file) {
        if (role == Role.PHOTO) {
            // Maps that the command line named belong to the first photo.
            JobSpec job = before == null ? given : withoutMaps(given).without(DepthChoices.MATTE);
            return new Open(file, job, new Draft(file, job, activity));
        }
        if (before == null) {
            throw new Refusal(400, "open a photo first");
        }
        JobSpec job = role == Role.DEPTH
                ? withoutMaps(before.job()).without(DepthChoices.MODEL).with(DepthChoices.DEPTH, file.toString())
                : before.job().with(DepthChoices.MATTE, file.toString());
        return new Open(before.photo(), job, new Draft(before.photo(), job, activity));
    }

    private static JobSpec withoutMaps(JobSpec job) {
        return job.without(DepthChoices.DEPTH)
                .without(MaskChoices.MASK)
                .without(MaskChoices.INVERT)
                .without(MaskChoices.CHANNEL);
    }

    private static List<String> filesOf(@Nullable Open open) {
        return open == null
                ? List.of()
                : Stream.of(
                                open.photo().toString(),
                                open.job().maps(),
                                open.job().mattes())
                        .filter(Objects::nonNull)
                        .toList();
    }

    /** In the command line's words. */
    String worded(Message message) {
        return uploads.withOwnNames(message.to(Message.Reader.COMMAND_LINE));
    }
}
