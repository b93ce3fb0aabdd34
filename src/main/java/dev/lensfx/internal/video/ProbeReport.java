package dev.lensfx.internal.video;

import dev.lensfx.internal.system.Json;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A file as ffprobe lists it.
 *
 * @param frames the decoded frames, if any were asked for
 */
record ProbeReport(
        ProbeSection container, List<ProbeSection> streams, List<ProbeSection> chapters, List<ProbeSection> frames) {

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
        List<String> all = new ArrayList<>(List.of("-of", "json"));
        all.addAll(List.of(options));
        return FfmpegProcess.probe(file, all, ProbeReport::parse);
    }

    static ProbeReport parse(Reader text) throws IOException {
        Map<String, Object> all = Json.parse(text);
        return new ProbeReport(
                ProbeSection.of(all.get("format")),
                ProbeSection.listOf(all.get("streams")),
                ProbeSection.listOf(all.get("chapters")),
                ProbeSection.listOf(all.get("frames")));
    }

    /** The characters in all tags together. */
    long tagLength() {
        return Stream.of(List.of(container), streams, chapters)
                .flatMap(List::stream)
                .flatMap(section -> section.tags().values().stream())
                .mapToLong(String::length)
                .sum();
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
