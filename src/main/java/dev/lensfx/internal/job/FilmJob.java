package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.Devices;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.batch.Take;
import dev.lensfx.internal.batch.Work;
import dev.lensfx.internal.depth.film.Film;
import dev.lensfx.internal.formats.Format;
import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.job.verbs.BloomVerb;
import dev.lensfx.internal.job.verbs.FileChoices;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.video.Encoding;
import dev.lensfx.internal.video.FilmReader;
import dev.lensfx.internal.video.FilmWriter;
import dev.lensfx.internal.video.Probe;
import dev.lensfx.internal.video.Still;
import dev.lensfx.internal.views.Drawing;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A job on a film, frame by frame. Decoding and encoding run beside the kernels. */
public final class FilmJob {
    /** The first frame's notes, and each warning that any frame gave. */
    public record Ended(Path output, Map<String, String> notes, List<Message> warnings) {
        public String statusLine() {
            return output + ": "
                    + notes.entrySet().stream()
                            .map(note -> note.getKey() + " " + note.getValue())
                            .collect(Collectors.joining("; "));
        }
    }

    private static final int MOST_WARNINGS = 10;

    private final JobSpec job;
    private final Probe source;
    private final Encoding encoding;
    private final Map<String, String> notes = new LinkedHashMap<>();
    private final Set<Message> warnings = new LinkedHashSet<>();

    /** Checks the files and the settings, and writes nothing yet. */
    public FilmJob(JobSpec job, Path input, Path fileOrFolder) {
        Path output = Files.isDirectory(fileOrFolder) ? fileOrFolder.resolve(input.getFileName()) : fileOrFolder;
        job.values().reject(List.of(BloomVerb.STAGES, FileChoices.FORMAT), "does not go with a film");
        this.job = job;
        this.source = Probe.of(input);
        this.encoding = new Encoding(
                source,
                output,
                job.values().get(PictureWriter.QUALITY),
                !job.values().get(FileChoices.STRIP),
                job.type());
        if (Stream.of(input.toString(), job.maps(), job.mattes())
                .filter(Objects::nonNull)
                .map(LocalFiles::place)
                .anyMatch(LocalFiles.place(output.toString())::equals)) {
            throw new IllegalArgumentException("the output " + output + " would replace an input");
        }
    }

    public static boolean isFilm(String location) {
        return Probe.namesFilm(location);
    }

    public Path output() {
        return encoding.output();
    }

    public int frames() {
        return source.frames();
    }

    /** {@code progress} hears of each frame that is done. */
    public Ended run(Work work, Devices devices, Runnable progress) {
        try (MapTrack maps = trackOf(job.maps());
                MapTrack mattes = trackOf(job.mattes());
                FilmReader reader = new FilmReader(source, job.reading())) {
            Frames frames = new Frames(work, devices, maps, mattes);
            Still still = reader.next();
            if (still == null) {
                throw new LensFxException("cannot read " + source.file() + ": ffmpeg decodes none of its frames");
            }
            Still rendered = frames.render(still);
            try (FilmWriter writer = new FilmWriter(encoding, rendered)) {
                while (still != null) {
                    writer.write(rendered);
                    progress.run();
                    still = reader.next();
                    rendered = still == null ? rendered : frames.render(still);
                }
                Stream.of(maps, mattes).filter(Objects::nonNull).forEach(MapTrack::checkEnded);
                writer.finish();
            }
            notes.put("frames", Integer.toString(frames.index));
            if (!reader.complaints().isEmpty()) {
                warnings.add(Message.of("it is damaged; ffmpeg says: ", reader.complaints()));
            }
            if (encoding.losesAlpha()) {
                warnings.add(Message.of("its alpha is lost; .mov, .mkv and .webm keep it"));
            }
            return new Ended(output(), notes, List.copyOf(warnings));
        }
    }

    private @Nullable MapTrack trackOf(@Nullable String location) {
        return location == null ? null : new MapTrack(location, source, job.reading());
    }

    /** Renders the frames as they come. */
    private final class Frames {
        private final Work work;
        private final Devices devices;
        private final @Nullable MapTrack maps;
        private final @Nullable MapTrack mattes;
        private final Film film = new Film(source.secondsAFrame());
        private @Nullable Sources first;
        private int index;

        Frames(Work work, Devices devices, @Nullable MapTrack maps, @Nullable MapTrack mattes) {
            this.work = work;
            this.devices = devices;
            this.maps = maps;
            this.mattes = mattes;
        }

        Still render(Still still) {
            Sources sources = Sources.decoded(
                    source.file(),
                    still.picture(),
                    maps == null ? null : maps.next(),
                    mattes == null ? null : mattes.next(),
                    job.reading());
            if (first == null) {
                first = sources;
            } else if (maps != null && maps.isShared() && (mattes == null || mattes.isShared())) {
                sources.shareDepthOf(first);
            }
            Take take = new Take(sources, index, Math.max(index + 1, source.frames())).nextIn(film);
            Image result = work.render(take, new Work.Means(devices, () -> take, Format.PNG, encoding.sampleType()));
            if (index++ == 0) {
                notes.putAll(take.notes());
            }
            take.warnings().stream()
                    .limit(Math.max(0, MOST_WARNINGS - warnings.size()))
                    .forEach(warnings::add);
            return still.showing(result.channels() == 1 ? Drawing.inColour(result) : result);
        }
    }
}
