package dev.lensfx.internal.job;

import dev.lensfx.internal.batch.InputSpec;
import dev.lensfx.internal.batch.LocalFiles;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.device.DevicePool;
import dev.lensfx.internal.formats.ImageFormat;
import dev.lensfx.internal.formats.PictureWriter;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.render.Result;
import dev.lensfx.internal.system.Remarks;
import dev.lensfx.internal.system.UsageException;
import dev.lensfx.internal.video.EncoderSettings;
import dev.lensfx.internal.video.VideoFrame;
import dev.lensfx.internal.video.VideoInfo;
import dev.lensfx.internal.video.VideoWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;

/** A video from one picture and its keys. The picture is loaded and its depth is prepared once. */
final class StillVideo implements VideoOutput {
    private final BatchTimeline timeline;
    private final EncoderSettings encoding;
    private final JobInputs inputs;

    StillVideo(JobSpec job, Path picture, Path output) {
        if (!job.values().hasKeys() || InputSpec.of(picture).isSeveral()) {
            throw UsageException.of(
                    output,
                    " names a video, which needs one video as its input, or one picture and keys such as ",
                    FocusOptions.FOCUS,
                    " '0s:1m 2s:4m'");
        }
        job.values().reject(List.of(BloomVerb.STAGES, FileOptions.FORMAT), "does not go with a video");
        this.timeline = new BatchTimeline(job, StillFrames.of(job, picture, null)).checked();
        this.inputs = new JobInputs(job, InputSpec.of(picture));
        VideoInfo source = VideoInfo.ofStill(
                picture, timeline.selected().size(), job.values().get(TimeOptions.FPS));
        this.encoding = new EncoderSettings(source, output, job.values().get(PictureWriter.QUALITY), job.type(), null);
        LocalFiles.checkNotReplaced(output, timeline.files().get(0).locations());
    }

    @Override
    public Path output() {
        return encoding.output();
    }

    @Override
    public int frames() {
        return timeline.selected().size();
    }

    @Override
    public Remarks run(Pipeline pipeline, DevicePool devices, Runnable progress) {
        Sources sources = inputs.sources(timeline.files().get(0));
        pipeline.follow(timeline, timeline.files().get(0), files -> sources);
        RenderTarget target = new RenderTarget(devices, ImageFormat.PNG, encoding.sampleType());
        Remarks remarks = new Remarks();
        List<Integer> selected = timeline.selected();
        IntFunction<VideoFrame> render = written -> {
            Result result = pipeline.loadAndRender(sources, timeline.frame(selected.get(written)), target);
            remarks.addFrame(result.remarks());
            return VideoFrame.ofStill(
                    result.image(), written, timeline.job().values().get(TimeOptions.FPS));
        };
        VideoFrame first = render.apply(0);
        try (VideoWriter writer = new VideoWriter(encoding, true, first)) {
            for (int written = 0; written < selected.size(); written++) {
                writer.write(written == 0 ? first : render.apply(written));
                progress.run();
            }
            writer.finish(remarks);
        }
        remarks.note("frames", Integer.toString(selected.size()));
        return remarks;
    }
}
