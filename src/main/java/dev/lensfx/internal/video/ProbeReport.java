package dev.lensfx.internal.video;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file as ffprobe lists it. It is read from ffprobe's flat format, which escapes line breaks in values and replaces
 * punctuation in names. So a file's own text cannot pass for another entry.
 *
 * @param frames the decoded frames, if any were asked for
 * @param length the characters that ffprobe printed, most of which are tags if there are many
 */
record ProbeReport(
        ProbeSection container,
        List<ProbeSection> streams,
        List<ProbeSection> chapters,
        List<ProbeSection> frames,
        long length) {
    /** Longer lines are cut off, and further lines are skipped. Tags are only compared here; ffmpeg copies them. */
    private static final int LONGEST_LINE = 512;

    private static final int MOST_LINES = 100_000;

    private static final Pattern ENTRY = Pattern.compile(
            "(format|(?:streams\\.stream|chapters\\.chapter|frames\\.frame)\\.\\d+)\\."
                    + "(tags\\.|side_data_list\\.side_data\\.\\d+\\.)?([\\w.]+)=\"?(.*?)\"?",
            Pattern.DOTALL);

    /** The container, its streams and its chapters. */
    static ProbeReport of(Path file) {
        // ffprobe skips an option that the demuxer does not have.
        return of(file, "-export_xmp", "1", "-show_format", "-show_streams", "-show_chapters");
    }

    /** The same, and the frames of the file's first few packets. Each start of ffprobe takes about 0.1 s. */
    static ProbeReport withFirstFrames(Path file) {
        return of(
                file,
                "-export_xmp",
                "1",
                "-show_format",
                "-show_streams",
                "-show_chapters",
                "-read_intervals",
                "%+#4",
                "-show_frames");
    }

    /** The first frame of the main video stream, which can state more than the stream's header does. */
    static ProbeSection firstFrame(Path file) {
        // A stream that was cut may begin with packets that cannot be decoded.
        List<ProbeSection> frames = of(file, "-select_streams", "V:0", "-read_intervals", "%+#4", "-show_frames")
                .frames();
        return frames.isEmpty() ? ProbeSection.empty() : frames.get(0);
    }

    private static ProbeReport of(Path file, String... options) {
        List<String> all = new ArrayList<>(List.of("-of", "flat"));
        all.addAll(List.of(options));
        return FfmpegProcess.probe(file, all, ProbeReport::parse);
    }

    static ProbeReport parse(BufferedReader text) throws IOException {
        Map<String, ProbeSection> sections = new LinkedHashMap<>();
        Map<String, String> sideData = new HashMap<>();
        StringBuilder line = new StringBuilder();
        long length = 0;
        long lines = 0;
        for (int next = text.read(); next >= 0; next = text.read()) {
            length++;
            if (next == '\n') {
                Matcher entry = ENTRY.matcher(line);
                if (lines++ < MOST_LINES && entry.matches()) {
                    ProbeSection section = sections.computeIfAbsent(entry.group(1), name -> ProbeSection.empty());
                    sideData = add(entry, section, sideData);
                }
                line.setLength(0);
            } else if (next != '\r' && line.length() < LONGEST_LINE) {
                line.append((char) next);
            }
        }
        return new ProbeReport(
                sections.getOrDefault("format", ProbeSection.empty()),
                named(sections, "streams"),
                named(sections, "chapters"),
                named(sections, "frames"),
                length);
    }

    /** Side data names its kind first. Returns the side data that the next entries belong to. */
    private static Map<String, String> add(Matcher entry, ProbeSection section, Map<String, String> sideData) {
        String name = entry.group(3);
        String value = entry.group(4);
        if (entry.group(2) == null) {
            if (!value.matches("unknown|unspecified|reserved|N/A")) {
                section.fields().put(name, value);
            }
        } else if (entry.group(2).startsWith("tags")) {
            section.tags().put(name.toLowerCase(Locale.ROOT), value);
        } else if (name.equals("side_data_type")) {
            return section.sideData().computeIfAbsent(value, kind -> new HashMap<>());
        } else {
            sideData.put(name, value);
        }
        return sideData;
    }

    private static List<ProbeSection> named(Map<String, ProbeSection> sections, String prefix) {
        return sections.entrySet().stream()
                .filter(section -> section.getKey().startsWith(prefix))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** The first video stream that is no cover art or thumbnail. ffmpeg calls it {@code V:0}. */
    Optional<ProbeSection> mainVideo() {
        return streams.stream()
                .filter(stream -> stream.type().equals("video") && !stream.isCoverArt())
                .findFirst();
    }

    /** The first of {@link #frames} that belongs to the main video stream. */
    Optional<ProbeSection> firstVideoFrame() {
        return mainVideo()
                .flatMap(stream -> frames.stream()
                        .filter(frame -> frame.number("stream_index") == stream.index())
                        .findFirst());
    }
}
