package dev.lensfx.studio;

import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.PreviewSession;
import dev.lensfx.internal.job.verbs.DepthOptions;
import dev.lensfx.internal.job.verbs.MaskOptions;
import dev.lensfx.internal.render.DevicePool;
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
final class StudioSession {
    /** What a file is for. */
    enum FileRole {
        PHOTO,
        DEPTH,
        MATTE
    }

    /** Facts for the page, and a file. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    record Response(Map<String, Object> facts, byte[] file) {}

    private record OpenPhoto(Path photo, JobSpec job, PreviewSession session) {}

    private final JobSpec given;
    private final UploadStore uploads;
    private final ProgressStatus activity;
    private final DevicePool devices;
    private final AtomicLong newest = new AtomicLong();
    private final Map<FileRole, Path> waiting = new EnumMap<>(FileRole.class);
    private volatile @Nullable OpenPhoto open;

    StudioSession(
            JobSpec given, @Nullable Path photo, UploadStore uploads, ProgressStatus activity, DevicePool devices) {
        this.given = given;
        this.uploads = uploads;
        this.activity = activity;
        this.devices = devices;
        this.open = photo == null ? null : new OpenPhoto(photo, given, new PreviewSession(photo, given, activity));
    }

    Map<String, Object> describe() {
        OpenPhoto now = open;
        return Map.of(
                "controls",
                ControlSchema.describe(),
                "options",
                ControlSchema.texts(given.values(), false),
                "limit",
                UploadStore.MOST_MEGABYTES,
                "photo",
                now == null ? "" : String.valueOf(now.photo().getFileName()));
    }

    Response render(FormData form) {
        PreviewSession.View view = form.choice("view", PreviewSession.View.values());
        // What is to be saved is finished in any case, and a look at the original waits for nobody.
        boolean yields = view == PreviewSession.View.RESULT
                || view == PreviewSession.View.ZONES
                || view == PreviewSession.View.PIXELS;
        long ticket = yields ? newest.incrementAndGet() : 0;
        Runnable checkWanted = () -> {
            if (yields && newest.get() != ticket) {
                throw new HttpError(HttpError.SUPERSEDED, "a newer request has taken its place");
            }
        };
        synchronized (this) {
            checkWanted.run();
            OpenPhoto now = open;
            if (now == null) {
                throw new HttpError(400, "open a photo first");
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

    private Response answer(OpenPhoto now, PreviewSession.View view, FormData form, DoubleConsumer progress) {
        JobSpec job = ControlSchema.applied(now.job(), form.options());
        PreviewSession.RenderedView made = now.session()
                .renderView(view, job, form.strokes(), form.side("width"), form.side("height"), devices, progress);
        JobSpec named = made.job();
        for (Setting<String> file : List.of(DepthOptions.DEPTH, DepthOptions.MATTE)) {
            named = named.values().has(file)
                    ? named.with(file, uploads.withOwnNames(named.values().get(file)))
                    : named;
        }
        String photo = uploads.withOwnNames(now.photo().toString());
        String output = now.session().outputName(job);
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("photo", String.valueOf(now.photo().getFileName()));
        facts.put("name", made.name());
        facts.put("width", made.width());
        facts.put("height", made.height());
        facts.put("notes", made.notes());
        facts.put("warnings", made.warnings().stream().map(this::worded).toList());
        facts.put("values", ControlSchema.texts(job.values(), true));
        facts.put("command", CodeSnippets.command(named, photo, output, File.separatorChar == '\\'));
        facts.put("java", CodeSnippets.java(named, photo, output));
        PreviewSession.DepthHistogram range = made.range();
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
        return new Response(facts, made.bytes());
    }

    /** Keeps a file for the next {@link #openOffered}, since a photo and its map arrive one by one. */
    synchronized void offer(FileRole role, Path file) {
        Path replaced = waiting.put(role, file);
        uploads.discard(replaced == null ? null : replaced.toString());
    }

    /** Forgets the files that came with one that could not be stored. */
    synchronized void dropOffers() {
        waiting.values().forEach(file -> uploads.discard(file.toString()));
        waiting.clear();
    }

    /** The offered files take their places only once a preview has been made with them, which is the answer. */
    synchronized Response openOffered(FormData form) {
        OpenPhoto before = open;
        Map<FileRole, Path> files = new EnumMap<>(waiting);
        waiting.clear();
        try {
            OpenPhoto next = before;
            for (Map.Entry<FileRole, Path> file : files.entrySet()) {
                next = with(next, file.getKey(), file.getValue());
            }
            if (next == null) {
                throw new HttpError(400, "open a photo first");
            }
            activity.begin("reading " + next.photo().getFileName() + " and finding its depth");
            Response answer = answer(next, PreviewSession.View.RESULT, form, share -> {});
            open = next;
            return answer;
        } finally {
            OpenPhoto now = open;
            List<String> used = filesOf(now);
            Stream.concat(files.values().stream().map(Path::toString), filesOf(before).stream())
                    .filter(name -> !used.contains(name))
                    .forEach(uploads::discard);
            // Java would otherwise grow its heap for the next photo before it looked at the last one's.
            System.gc();
        }
    }

    private OpenPhoto with(@Nullable OpenPhoto before, FileRole role, Path file) {
        if (role == FileRole.PHOTO) {
            // Maps that the command line named belong to the first photo.
            JobSpec job = before == null ? given : withoutMaps(given).without(DepthOptions.MATTE);
            return new OpenPhoto(file, job, new PreviewSession(file, job, activity));
        }
        if (before == null) {
            throw new HttpError(400, "open a photo first");
        }
        JobSpec job = role == FileRole.DEPTH
                ? withoutMaps(before.job()).without(DepthOptions.MODEL).with(DepthOptions.DEPTH, file.toString())
                : before.job().with(DepthOptions.MATTE, file.toString());
        return new OpenPhoto(before.photo(), job, new PreviewSession(before.photo(), job, activity));
    }

    private static JobSpec withoutMaps(JobSpec job) {
        return job.without(DepthOptions.DEPTH)
                .without(MaskOptions.MASK)
                .without(MaskOptions.INVERT)
                .without(MaskOptions.CHANNEL);
    }

    private static List<String> filesOf(@Nullable OpenPhoto open) {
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
        return uploads.withOwnNames(message.to(Message.Audience.COMMAND_LINE));
    }
}
