package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.batch.FolderOutput;
import dev.lensfx.internal.batch.LocalFiles;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.setting.Moment;
import dev.lensfx.internal.system.Prefetcher;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.internal.video.EncoderSettings;
import dev.lensfx.internal.video.LumaScan;
import dev.lensfx.internal.video.VideoFrame;
import dev.lensfx.internal.video.VideoInfo;
import dev.lensfx.internal.video.VideoReader;
import dev.lensfx.internal.video.VideoWriter;
import dev.lensfx.job.Between;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A job on a video, frame by frame. Decoding, the next frame's depth and encoding run beside the kernels. */
public final class VideoJob implements VideoOutput {
    private final Between<Integer> part;

    private final JobSpec job;
    private final VideoInfo source;
    private final EncoderSettings encoding;
    private final @Nullable FolderOutput inFolder;

    /**
     * Checks the files and the settings, and writes nothing yet.
     *
     * @param force whether any file in a folder may be replaced
     */
    public VideoJob(JobSpec job, Path input, Path fileOrFolder, boolean force) {
        String name = String.valueOf(input.getFileName());
        this.inFolder = Files.isDirectory(fileOrFolder) ? new FolderOutput(fileOrFolder, name) : null;
        Path output = inFolder == null ? fileOrFolder : fileOrFolder.resolve(name);
        job.values().reject(List.of(BloomVerb.STAGES, FileOptions.FORMAT), "does not go with a video");
        job.values().reject(List.of(TimeOptions.FPS), "is for a still or a sequence; a video has its own rate");
        this.job = job;
        this.source = VideoInfo.of(input);
        job.checkClip(new Moment(0, 0), new Moment(source.frames() - 1, source.secondsAt(source.frames())));
        this.part = TimeOptions.partOf(job.values(), source.frames());
        this.encoding = new EncoderSettings(
                source,
                output,
                job.values().get(PictureWriter.QUALITY),
                job.type(),
                frames() == source.frames() ? null : part);
        LocalFiles.checkNotReplaced(
                output, Stream.of(input.toString(), job.maps(), job.mattes()).filter(Objects::nonNull));
        if (inFolder != null && !force) {
            inFolder.checkReplaceable();
        }
    }

    public static boolean isVideo(String location) {
        return VideoInfo.isVideoName(location);
    }

    @Override
    public Path output() {
        return encoding.output();
    }

    @Override
    public int frames() {
        return part.to() - part.from() + 1;
    }

    @Override
    public Remarks run(Pipeline pipeline, DevicePool devices, Runnable progress) {
        try (MapSequence maps = MapSequence.ofMaps(job, source, 0);
                MapSequence mattes = MapSequence.ofMattes(job, source, 0)) {
            LumaScan scan = LumaScan.of(source, job.reading());
            // PNG holds what a video does: integers, alpha, and PQ or HLG.
            RenderTarget target = new RenderTarget(devices, ImageFormat.PNG, encoding.sampleType());
            FrameRenderer renderer = new FrameRenderer(source, pipeline, target, scan.bars(), encoding.keepsFields());
            try (VideoReader reader =
                    VideoReader.ofPictures(source, job.reading(), scan.usesHeadroom(), encoding.keepsFields(), 0)) {
                Remarks remarks = encode(reader, renderer, maps, mattes, progress);
                if (inFolder != null) {
                    inFolder.record();
                }

                if (!reader.errors().isEmpty()) {
                    remarks.warn("it is damaged; ffmpeg says: ", reader.errors());
                }

                return remarks;
            }
        }
    }

    private Remarks encode(
            VideoReader reader,
            FrameRenderer renderer,
            @Nullable MapSequence maps,
            @Nullable MapSequence mattes,
            Runnable progress) {
        try (Prefetcher<FrameRenderer.LoadedFrame> frames = new Prefetcher<>(
                "lensfx-video-prepare",
                () -> Optional.ofNullable(reader.next()).map(frame -> renderer.load(frame, maps, mattes)))) {
            FrameRenderer.LoadedFrame frame = frames.next();
            // The focus and the depth of a part follow from the frames before it.
            while (frame != null && frame.number() < part.from()) {
                frame = frames.next();
            }
            if (frame == null) {
                throw new LensFxException("cannot read " + source.file() + ": ffmpeg decodes none of its frames");
            }
            boolean endsEarly = part.to() < source.frames() - 1;
            VideoFrame rendered = renderer.render(frame);
            try (VideoWriter writer = new VideoWriter(encoding, job.values().get(FileOptions.STRIP), rendered)) {
                while (frame != null) {
                    writer.write(rendered);
                    progress.run();
                    frame = endsEarly && frame.number() == part.to() ? null : frames.next();
                    rendered = frame == null ? rendered : renderer.render(frame);
                }
                Stream.of(maps, mattes)
                        .filter(sequence -> sequence != null && !endsEarly)
                        .forEach(MapSequence::checkEnded);
                Remarks remarks = renderer.finish();
                writer.finish(remarks);
                return remarks;
            }
        }
    }
}
