package dev.lensfx.studio;

import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.job.Clip;
import dev.lensfx.internal.job.DepthOptions;
import dev.lensfx.internal.job.JobSpec;
import dev.lensfx.internal.job.TimeOptions;
import dev.lensfx.internal.setting.Setting;
import dev.lensfx.internal.system.Text;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers the page's requests, one at a time. The edits live in the page, and each request carries all of them, so tabs
 * cannot disturb each other.
 */
final class StudioSession implements AutoCloseable {
    /** Facts for the page, and a file. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    record Response(Map<String, Object> facts, byte[] file) {}

    /** {@code reading} is the options that its frames were read with. */
    private record OpenClip(Map<FileRole, Path> files, List<Object> reading, ClipSession session) {}

    private static final String SAVING = " saving";

    private final JobSpec given;
    private final FileStore store;
    private final ProgressStatus activity = new ProgressStatus();
    private final DevicePool devices;
    private final StudioLimits limits;
    private final PhotoCache photos;
    private final ModelDownload download = new ModelDownload();
    private final Map<String, FileRoleGuess> guesses = new ConcurrentHashMap<>();
    private final List<Map<String, Object>> givenFiles = new ArrayList<>();

    /** By tab: its newest request for the screen, while that waits or runs. Older ones give way to it. */
    private final Map<String, Object> newest = new ConcurrentHashMap<>();

    private volatile @Nullable OpenClip clip;

    StudioSession(JobSpec given, @Nullable Path photo, FileStore store, DevicePool devices, StudioLimits limits) {
        this.given = given;
        this.store = store;
        this.devices = devices;
        this.limits = limits;
        this.photos = new PhotoCache(limits);
        given.values().reject(List.of(DepthOptions.PAINT), "is for lensfx dof; in the studio, use the brush");
        if (photo != null) {
            // A file that is missing ends the command, before a page opens.
            if (Clip.isClip(photo)) {
                new ClipSession(photo, given, download, devices).close();
            } else {
                given.checkWithoutClip();
                PreviewSession.of(photo, given, download, devices);
            }
            addGiven(FileRole.PHOTO, photo);
        }
        for (FileRole role : FileRole.MAPS) {
            if (namesFile(given, role.setting())) {
                addGiven(role, Path.of(given.values().get(role.setting())));
            }
        }
    }

    private static boolean namesFile(JobSpec job, Setting<String> setting) {
        return job.values().has(setting)
                && !(setting.equals(DepthOptions.DEPTH) && DepthOptions.wordFor(job.values()) != null);
    }

    private void addGiven(FileRole role, Path file) {
        givenFiles.add(describe(store.register(file), FileRoleGuess.sure(role)));
    }

    /** What a page needs to start. */
    Map<String, Object> describe() {
        Map<String, Object> start = new LinkedHashMap<>(ControlSchema.describe(given));
        start.put("files", givenFiles);
        start.put("limit", limits.uploadBytes() / 1_000_000);
        return start;
    }

    /** Guesses an upload's role. One that cannot be read is deleted. */
    Map<String, Object> inspect(String id) {
        try {
            return describe(id, FileRoleGuess.of(store.get(id), given));
        } catch (RuntimeException failure) {
            store.discard(id);
            throw failure;
        }
    }

    private Map<String, Object> describe(String id, FileRoleGuess guess) {
        guesses.put(id, guess);
        return Map.of("id", id, "name", String.valueOf(store.get(id).getFileName()), "role", Text.word(guess.role()));
    }

    /**
     * The role and the photo of each dropped or waiting file, by its id. A dropped one is named as {@code id/folder}.
     */
    Map<String, Object> pair(FormData form) {
        Function<String, List<DropPairing.DroppedFile>> files = field -> form.all(field).stream()
                .map(text -> (text + "/").split("/", 2))
                .filter(parts -> store.has(parts[0]) && guesses.containsKey(parts[0]))
                .map(parts -> new DropPairing.DroppedFile(
                        parts[0],
                        parts[1],
                        String.valueOf(store.get(parts[0]).getFileName()),
                        Objects.requireNonNull(guesses.get(parts[0]))))
                .toList();
        DropPairing pairing = new DropPairing(files.apply("dropped"), files.apply("waiting"), files.apply("open"));
        return Stream.of("dropped", "waiting")
                .map(files)
                .flatMap(List::stream)
                .collect(Collectors.toMap(
                        DropPairing.DroppedFile::id,
                        file -> Map.of("role", Text.word(pairing.roleOf(file)), "photo", pairing.ownerOf(file)),
                        (first, again) -> first));
    }

    byte[] thumbnail(String id) {
        return Thumbnails.ofPhoto(store.get(id), given);
    }

    Map<String, Object> activity() {
        return Objects.requireNonNullElseGet(download.describe(), activity::describe);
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
        JobSpec asked = ControlSchema.applied(jobWith(files), form.options());
        InertOptions inert = new InertOptions(asked, photo);
        PreviewRequest request = form.request(inert.job());
        // A Save gives way only to its Cancel.
        String tab = form.text("tab") + (request.view() == PreviewRequest.View.FILE ? SAVING : "");
        Object ticket = new Object();
        boolean cancellable =
                request.view().isForScreen() || (request.view() == PreviewRequest.View.FILE && Clip.isClip(photo));
        if (cancellable) {
            newest.put(tab, ticket);
        }
        DoubleConsumer progress = done -> {
            if (cancellable && done < 1 && !ticket.equals(newest.get(tab))) {
                throw new HttpError(HttpError.SUPERSEDED, "a newer request has taken its place");
            }
            activity.reach(done > 0 ? done : -1);
        };
        if (form.has("retry")) {
            download.retry();
        }
        // The bokeh's shape is read with each job.
        files.remove(FileRole.SHAPE);
        try {
            while (true) {
                try {
                    return render(form, files, request, new PageFacts(store, photo, asked, inert), progress);
                } catch (ModelDownload.Needed missing) {
                    download.await(() -> progress.accept(0));
                }
            }
        } finally {
            newest.remove(tab, ticket);
        }
    }

    private synchronized Response render(
            FormData form,
            Map<FileRole, Path> files,
            PreviewRequest request,
            PageFacts facts,
            DoubleConsumer progress) {
        progress.accept(0);
        activity.begin(
                !request.view().isForScreen() || request.crop() != null
                        ? "rendering at full size"
                        : "preparing the picture and its depth");
        if (Clip.isClip(facts.photo())) {
            ClipSession session = openClip(facts.photo(), files, request);
            if (form.has("retry")) {
                session.retryEstimate();
            }
            PreviewResult result = session.render(request, form.frame(), form.has("playing"), progress);
            return new Response(facts.of(result, session), result.bytes());
        }
        PreviewSession session =
                photos.get(files, () -> PreviewSession.of(facts.photo(), jobWith(files), download, devices));
        if (form.has("retry")) {
            session.retryEstimate();
        }
        PreviewResult result = session.render(request, progress);
        return new Response(facts.of(result, session.outputName(request.job())), result.bytes());
    }

    /** Only one is open at a time. */
    private ClipSession openClip(Path input, Map<FileRole, Path> files, PreviewRequest request) {
        JobSpec job = request.job();
        List<Object> reading = List.of(job.reading(), job.values().get(TimeOptions.FPS));
        // The picture as it was is asked for without options, and any open copy of the clip will do for it.
        boolean anyReading = request.view() == PreviewRequest.View.ORIGINAL;
        OpenClip open = clip;
        if (open == null
                || !open.files().equals(files)
                || !(anyReading || open.reading().equals(reading))) {
            closeClip();
            // Tilt-shift has set the maps aside, and a later request may want them.
            open = new OpenClip(files, reading, new ClipSession(input, withMaps(job, files), download, devices));
            clip = open;
        }
        return open.session();
    }

    /** Stops the model's download if that is under way, and else the Save of a tab's clip. */
    void cancel(String tab) {
        if (download.describe() == null) {
            newest.remove(tab + SAVING);
        }
        download.cancel();
    }

    @Override
    public void close() {
        download.cancel();
        closeClip();
    }

    private void closeClip() {
        Optional.ofNullable(clip).ifPresent(open -> open.session().close());
        clip = null;
    }

    /** The command line's job, with these files in place of its own. */
    private JobSpec jobWith(Map<FileRole, Path> files) {
        JobSpec job = given;
        for (FileRole role : FileRole.MAPS) {
            job = namesFile(job, role.setting()) ? job.without(role.setting()) : job;
        }
        job = withMaps(job, files);
        if (files.containsKey(FileRole.MASK)) {
            return (files.containsKey(FileRole.DEPTH) ? job : job.without(DepthOptions.DEPTH))
                    .without(DepthOptions.MODEL);
        }
        return files.containsKey(FileRole.DEPTH) ? job.without(DepthOptions.MODEL) : job;
    }

    private static JobSpec withMaps(JobSpec job, Map<FileRole, Path> files) {
        JobSpec named = job;
        for (FileRole role : FileRole.MAPS) {
            Path file = files.get(role);
            named = file == null ? named : named.with(role.setting(), file.toString());
        }
        return named;
    }
}
