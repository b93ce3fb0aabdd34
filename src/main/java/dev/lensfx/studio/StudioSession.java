package dev.lensfx.studio;

import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.MaskOptions;
import dev.lensfx.internal.job.TimeOptions;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.preview.ClipSession;
import dev.lensfx.internal.preview.FileRole;
import dev.lensfx.internal.preview.FileRoleGuess;
import dev.lensfx.internal.preview.PreviewRequest;
import dev.lensfx.internal.preview.PreviewResult;
import dev.lensfx.internal.preview.PreviewSession;
import dev.lensfx.internal.setting.Moment;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Message;
import dev.lensfx.internal.system.Text;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Answers the page's requests, one at a time. The edits live in the page, and each request carries all of them, so tabs
 * cannot disturb each other.
 */
final class StudioSession implements AutoCloseable {
    /** Facts for the page, and a file. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    record Response(Map<String, Object> facts, byte[] file) {}

    /** A distance above this many metres is shown as infinity. */
    private static final double FARTHEST = 1e8;

    private static final String SAVING = " saving";

    private final JobSpec given;
    private final FileStore store;
    private final ProgressStatus activity;
    private final DevicePool devices;
    private final StudioLimits limits;
    private final PhotoCache photos;
    private final List<Map<String, Object>> givenFiles = new ArrayList<>();

    /** By tab: its newest request for the screen, while that waits or runs. Older ones give way to it. */
    private final Map<String, Object> newest = new ConcurrentHashMap<>();

    /** The one clip that is open, by its files and the options that its frames were read with. */
    private final Map<List<Object>, ClipSession> clips = new ConcurrentHashMap<>();

    StudioSession(
            JobSpec given,
            @Nullable Path photo,
            FileStore store,
            ProgressStatus activity,
            DevicePool devices,
            StudioLimits limits) {
        this.given = given;
        this.store = store;
        this.activity = activity;
        this.devices = devices;
        this.limits = limits;
        this.photos = new PhotoCache(limits);
        if (photo != null) {
            // A file that is missing ends the command, before a page opens.
            if (ClipSession.isClip(photo)) {
                new ClipSession(photo, given, activity, devices).close();
            } else {
                given.checkWithoutClip();
                PreviewSession.of(photo, given, activity, devices);
            }
            addGiven(FileRole.PHOTO, photo);
        }
        for (FileRole role : FileRole.values()) {
            Setting<String> setting = role.setting();
            if (setting != null && namesFile(given, setting)) {
                addGiven(role, Path.of(given.values().get(setting)));
            }
        }
    }

    private static boolean namesFile(JobSpec job, Setting<String> setting) {
        return job.values().has(setting)
                && !(setting.equals(DepthOptions.DEPTH) && DepthOptions.forcesEstimate(job.values()));
    }

    private void addGiven(FileRole role, Path file) {
        String stem =
                String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).replaceFirst("\\.[^.]*$", "");
        givenFiles.add(describe(store.register(file), new FileRoleGuess(role, role, stem)));
    }

    /** What a page needs to start. */
    Map<String, Object> describe() {
        Map<String, Object> start = new LinkedHashMap<>(ControlSchema.describe(given));
        start.put("files", givenFiles);
        start.put("limit", limits.uploadBytes() / 1_000_000);
        return start;
    }

    /** Guesses an upload's role. One that cannot be read is deleted. */
    synchronized Map<String, Object> inspect(String id) {
        try {
            return describe(id, FileRoleGuess.of(store.get(id), given));
        } catch (RuntimeException failure) {
            store.discard(id);
            throw failure;
        }
    }

    private Map<String, Object> describe(String id, FileRoleGuess guess) {
        return Map.of(
                "id", id,
                "name", String.valueOf(store.get(id).getFileName()),
                "role", Text.word(guess.role()),
                "besidePhoto", Text.word(guess.besidePhoto()),
                "stem", guess.stem());
    }

    Response render(FormData form) {
        Map<FileRole, Path> files = new EnumMap<>(FileRole.class);
        for (FileRole role : FileRole.values()) {
            if (form.has(Text.word(role))) {
                files.put(role, store.get(form.text(Text.word(role))));
            }
        }
        Path photo = files.get(FileRole.PHOTO);
        if (photo == null) {
            throw new HttpError(400, "open a photo first");
        }
        JobSpec withFiles = jobWith(files);
        PreviewRequest request = form.request(ControlSchema.applied(withFiles, form.options()));
        // A Save gives way only to its Cancel.
        String tab = form.text("tab") + (request.view() == PreviewRequest.View.FILE ? SAVING : "");
        Object ticket = new Object();
        boolean cancellable = request.view().isForScreen()
                || (request.view() == PreviewRequest.View.FILE && ClipSession.isClip(photo));
        if (cancellable) {
            newest.put(tab, ticket);
        }
        DoubleConsumer progress = done -> {
            if (cancellable && done < 1 && !ticket.equals(newest.get(tab))) {
                throw new HttpError(HttpError.SUPERSEDED, "a newer request has taken its place");
            }
            activity.reach(done > 0 ? done : -1);
        };
        try {
            synchronized (this) {
                progress.accept(0);
                boolean fullSize = !request.view().isForScreen() || request.crop() != null;
                activity.begin(fullSize ? "rendering at full size" : "preparing the picture and its depth");
                if (ClipSession.isClip(photo)) {
                    return renderClip(files, request, form, progress);
                }
                PreviewSession session =
                        photos.get(files, () -> PreviewSession.of(photo, withFiles, activity, devices));
                if (form.has("retry")) {
                    session.retryEstimate();
                }
                PreviewResult result = session.render(request, progress);
                return new Response(facts(result, photo, session.outputName(request.job())), result.bytes());
            }
        } finally {
            newest.remove(tab, ticket);
        }
    }

    private Response renderClip(
            Map<FileRole, Path> files, PreviewRequest request, FormData form, DoubleConsumer progress) {
        Path input = Objects.requireNonNull(files.get(FileRole.PHOTO));
        // The picture as it was is asked for without options, and any open copy of the clip will do for it.
        List<Object> wanted =
                List.of(files, request.job().reading(), request.job().values().get(TimeOptions.FPS));
        List<Object> key = clips.keySet().stream()
                .filter(open -> request.view() == PreviewRequest.View.ORIGINAL
                        && open.get(0).equals(files))
                .findAny()
                .orElse(wanted);
        if (!clips.containsKey(key)) {
            close();
            clips.put(key, new ClipSession(input, request.job(), activity, devices));
        }
        ClipSession clip = Objects.requireNonNull(clips.get(key));
        if (form.has("retry")) {
            clip.retryEstimate();
        }
        PreviewResult result = clip.render(request, form.frame(), form.has("playing"), progress);
        Map<String, Object> facts = facts(result, input, clip.outputName());
        List<Moment> moments = clip.moments();
        NormalizedPoint start = clip.start();
        facts.put(
                "clip",
                Map.of(
                        "numbers", moments.stream().map(Moment::frame).toList(),
                        "seconds", moments.stream().map(Moment::seconds).toList(),
                        "start", start == null ? List.of(0.5, 0.5) : List.of(start.x(), start.y())));
        return new Response(facts, result.bytes());
    }

    /** Stops the Save of a tab's clip. */
    void cancel(String tab) {
        newest.remove(tab + SAVING);
    }

    @Override
    public void close() {
        clips.values().forEach(ClipSession::close);
        clips.clear();
    }

    /** The command line's job, with these files in place of its own. */
    private JobSpec jobWith(Map<FileRole, Path> files) {
        JobSpec job = given;
        for (FileRole role : FileRole.values()) {
            Setting<String> setting = role.setting();
            Path file = files.get(role);
            if (setting != null && file != null) {
                job = job.with(setting, file.toString());
            } else if (setting != null && namesFile(job, setting)) {
                job = job.without(setting);
            }
        }
        if (files.containsKey(FileRole.MASK)) {
            return (files.containsKey(FileRole.DEPTH) ? job : job.without(DepthOptions.DEPTH))
                    .without(DepthOptions.MODEL);
        }
        job = job.without(MaskOptions.INVERT).without(MaskOptions.CHANNEL);
        return files.containsKey(FileRole.DEPTH) ? job.without(DepthOptions.MODEL) : job;
    }

    private Map<String, Object> facts(PreviewResult result, Path photo, String output) {
        JobSpec named = result.job();
        for (FileRole role : FileRole.values()) {
            Setting<String> setting = role.setting();
            if (setting != null && named.values().has(setting)) {
                named = named.with(setting, store.withOwnNames(named.values().get(setting)));
            }
        }
        String input = store.withOwnNames(photo.toString());
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("name", result.name());
        facts.put("width", result.width());
        facts.put("height", result.height());
        facts.put("depthSource", result.depthSource());
        facts.put("notes", result.notes());
        facts.put("defaults", result.defaults());
        facts.put("warnings", result.warnings().stream().map(this::worded).toList());
        facts.put("command", CodeSnippets.command(named, input, output, File.separatorChar == '\\'));
        facts.put("java", CodeSnippets.java(named, input, output));
        NormalizedPoint point = result.focusPoint();
        if (point != null) {
            facts.put("focus", List.of(point.x(), point.y()));
        }
        PreviewResult.DepthHistogram histogram = result.histogram();
        if (histogram != null) {
            List<String> values = histogram.values().stream()
                    .map(value -> value > FARTHEST ? "inf" : Text.number(value, 4))
                    .toList();
            facts.put(
                    "range",
                    Map.of(
                            "counts", histogram.counts(),
                            "values", values,
                            "metres", histogram.metres(),
                            "from", histogram.from(),
                            "to", histogram.to()));
        }
        return facts;
    }

    /** In the command line's words. The page turns each option's name into its control's. */
    String worded(Message message) {
        return store.withOwnNames(message.to(Message.Audience.COMMAND_LINE));
    }
}
