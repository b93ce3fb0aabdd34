package dev.lensfx.internal.video;

import dev.lensfx.internal.system.Json;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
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

    /** ffprobe skips an option that the demuxer does not have. */
    private static final String CONTENTS = "-of json -export_xmp 1 -show_format -show_streams -show_chapters";

    /** A stream that was cut may begin with packets that cannot be decoded. */
    private static final String FIRST_FRAMES = " -read_intervals %+#4 -show_frames";

    /** The container, its streams and its chapters. */
    static ProbeReport of(Path file) {
        return FfmpegProcess.probe(file, CONTENTS, ProbeReport::parse);
    }

    /** The same, and the frames of the file's first few packets. Each start of ffprobe takes about 0.1 s. */
    static ProbeReport withFirstFrames(Path file) {
        return FfmpegProcess.probe(file, CONTENTS + FIRST_FRAMES, ProbeReport::parse);
    }

    /** The first frame of the main video stream, which can state more than the stream's header does. */
    static ProbeSection firstFrame(Path file) {
        ProbeReport report =
                FfmpegProcess.probe(file, "-of json -select_streams V:0" + FIRST_FRAMES, ProbeReport::parse);
        return report.frames.isEmpty() ? ProbeSection.EMPTY : report.frames.get(0);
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
