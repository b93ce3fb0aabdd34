package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.batch.FileSource;
import dev.lensfx.internal.batch.MemorySource;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.setting.Moment;
import dev.lensfx.internal.video.VideoFrame;
import dev.lensfx.internal.video.VideoInfo;
import dev.lensfx.internal.video.VideoReader;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A video as a {@link Clip}. Its decoders stay open, and start again for a frame that is not close ahead. */
public final class VideoClip implements Clip {
    /** Reading this many frames takes about as long as starting ffmpeg. */
    private static final int MOST_SKIPPED = 20;

    private final VideoInfo video;
    private final JobSpec job;
    private @Nullable VideoReader reader;
    private @Nullable MapSequence maps;
    private @Nullable MapSequence mattes;
    private @Nullable Sources last;
    private double pixelAspect = 1;
    private int next;

    public VideoClip(Path file, JobSpec job) {
        this.video = VideoInfo.of(file);
        this.job = job;
    }

    @Override
    public int count() {
        return video.frames();
    }

    @Override
    public Frame frame(int index) {
        return new Frame(index, count(), Frame.Origin.VIDEO, Moment.of(index, video.secondsAt(index)), pixelAspect);
    }

    @Override
    public Sources sources(int index) {
        if (last == null || index < next - 1 || index > next + MOST_SKIPPED) {
            close();
            maps = MapSequence.ofMaps(job, video, index);
            mattes = MapSequence.ofMattes(job, video, index);
            reader = VideoReader.ofPictures(video, job.reading(), false, false, index);
            next = index;
        }
        while (next <= index) {
            // After a failure, the decoders start again.
            last = null;
            last = read();
            next++;
        }
        return Objects.requireNonNull(last);
    }

    private Sources read() {
        VideoFrame frame = Objects.requireNonNull(reader).next();
        if (frame == null) {
            throw new LensFxException("cannot read " + video.file() + ": ffmpeg does not decode its frame " + next);
        }
        pixelAspect = frame.pixelAspect();
        String focusMask = job.focusMasks();
        return new Sources(
                MemorySource.of(
                        Pixels.withProjection(frame.picture(), video.projection()),
                        String.valueOf(video.file().getFileName()),
                        job.reading()),
                maps == null ? null : maps.next(),
                mattes == null ? null : mattes.next(),
                focusMask == null ? null : new FileSource(Path.of(focusMask), job.reading()));
    }

    @Override
    public void close() {
        Stream.of(maps, mattes).filter(Objects::nonNull).forEach(MapSequence::close);
        Optional.ofNullable(reader).ifPresent(VideoReader::close);
        last = null;
    }
}
