package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.video.FocusTracker;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.job.verbs.BloomVerb;
import dev.lensfx.internal.job.verbs.FileOptions;
import dev.lensfx.internal.pairing.LocalFiles;
import dev.lensfx.internal.render.DevicePool;
import dev.lensfx.internal.render.ImageOperation;
import dev.lensfx.internal.render.ImageSource;
import dev.lensfx.internal.render.RenderContext;
import dev.lensfx.internal.render.RenderInput;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.text.Message;
import dev.lensfx.internal.video.EncoderSettings;
import dev.lensfx.internal.video.VideoFrame;
import dev.lensfx.internal.video.VideoInfo;
import dev.lensfx.internal.video.VideoReader;
import dev.lensfx.internal.video.VideoWriter;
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

/** A job on a video, frame by frame. Decoding and encoding run beside the kernels. */
public final class VideoJob {
    /** The first frame's notes, and each warning that any frame gave. */
    public record VideoResult(Path output, Map<String, String> notes, List<Message> warnings) {
        public String statusLine() {
            return output + ": "
                    + notes.entrySet().stream()
                            .map(note -> note.getKey() + " " + note.getValue())
                            .collect(Collectors.joining("; "));
        }
    }

    private static final int MOST_WARNINGS = 10;

    private final JobSpec job;
    private final VideoInfo source;
    private final EncoderSettings encoding;
    private final Map<String, String> notes = new LinkedHashMap<>();
    private final Set<Message> warnings = new LinkedHashSet<>();

    /** Checks the files and the settings, and writes nothing yet. */
    public VideoJob(JobSpec job, Path input, Path fileOrFolder) {
        Path output = Files.isDirectory(fileOrFolder) ? fileOrFolder.resolve(input.getFileName()) : fileOrFolder;
        job.values().reject(List.of(BloomVerb.STAGES, FileOptions.FORMAT), "does not go with a video");
        this.job = job;
        this.source = VideoInfo.of(input);
        this.encoding = new EncoderSettings(
                source,
                output,
                job.values().get(PictureWriter.QUALITY),
                !job.values().get(FileOptions.STRIP),
                job.type());
        if (Stream.of(input.toString(), job.maps(), job.mattes())
                .filter(Objects::nonNull)
                .map(LocalFiles::place)
                .anyMatch(LocalFiles.place(output.toString())::equals)) {
            throw new IllegalArgumentException("the output " + output + " would replace an input");
        }
    }

    public static boolean isVideo(String location) {
        return VideoInfo.isVideoName(location);
    }

    public Path output() {
        return encoding.output();
    }

    public int frames() {
        return source.frames();
    }

    /** {@code progress} hears of each frame that is done. */
    public VideoResult run(ImageOperation operation, DevicePool devices, Runnable progress) {
        try (MapSequence maps = trackOf(job.maps());
                MapSequence mattes = trackOf(job.mattes());
                VideoReader reader = new VideoReader(source, job.reading())) {
            FrameRenderer fingerprint = new FrameRenderer(operation, devices, maps, mattes);
            VideoFrame frame = reader.next();
            if (frame == null) {
                throw new LensFxException("cannot read " + source.file() + ": ffmpeg decodes none of its frames");
            }
            VideoFrame rendered = fingerprint.render(frame);
            try (VideoWriter writer = new VideoWriter(encoding, rendered)) {
                while (frame != null) {
                    writer.write(rendered);
                    progress.run();
                    frame = reader.next();
                    rendered = frame == null ? rendered : fingerprint.render(frame);
                }
                Stream.of(maps, mattes).filter(Objects::nonNull).forEach(MapSequence::checkEnded);
                writer.finish();
            }
            notes.put("frames", Integer.toString(fingerprint.index));
            if (!reader.complaints().isEmpty()) {
                warnings.add(Message.of("it is damaged; ffmpeg says: ", reader.complaints()));
            }
            if (encoding.losesAlpha()) {
                warnings.add(Message.of("its alpha is lost; .mov, .mkv and .webm keep it"));
            }
            return new VideoResult(output(), notes, List.copyOf(warnings));
        }
    }

    private @Nullable MapSequence trackOf(@Nullable String location) {
        return location == null ? null : new MapSequence(location, source, job.reading());
    }

    /** Renders the frames as they come. */
    private final class FrameRenderer {
        private final ImageOperation operation;
        private final DevicePool devices;
        private final @Nullable MapSequence maps;
        private final @Nullable MapSequence mattes;
        private final FocusTracker tracker = new FocusTracker(source.secondsAFrame());
        private @Nullable RenderInput first;
        private int index;

        FrameRenderer(
                ImageOperation operation,
                DevicePool devices,
                @Nullable MapSequence maps,
                @Nullable MapSequence mattes) {
            this.operation = operation;
            this.devices = devices;
            this.maps = maps;
            this.mattes = mattes;
        }

        VideoFrame render(VideoFrame frame) {
            RenderInput input = new RenderInput(
                    ImageSource.of(String.valueOf(source.file().getFileName()), frame.picture()),
                    maps == null ? null : maps.next(),
                    mattes == null ? null : mattes.next());
            if (first == null) {
                first = input;
            } else if (maps != null && maps.isShared() && (mattes == null || mattes.isShared())) {
                input.shareDepthOf(first);
            }
            RenderContext context =
                    new RenderContext(input, index, Math.max(index + 1, source.frames())).trackedBy(tracker);
            Image result = operation.render(context, new RenderTarget(devices, ImageFormat.PNG, encoding.sampleType()));
            if (index++ == 0) {
                notes.putAll(context.notes());
            }
            context.warnings().stream()
                    .limit(Math.max(0, MOST_WARNINGS - warnings.size()))
                    .forEach(warnings::add);
            return frame.withPicture(result.channels() == 1 ? Drawing.inColour(result) : result);
        }
    }
}
