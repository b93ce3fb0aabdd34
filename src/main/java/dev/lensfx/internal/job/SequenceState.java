package dev.lensfx.internal.job;

import dev.lensfx.image.Image;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.RenderTarget;
import dev.lensfx.internal.render.Result;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.setting.Moment;
import dev.lensfx.internal.system.Text;
import java.util.List;

/** The state that carries the focus from one frame to the next, for a video whose frames come from memory. */
public final class SequenceState {
    private final int frames;
    private final double framesPerSecond;
    private final FocusTimeline timeline = new FocusTimeline();
    private int index;
    private int width;
    private int height;

    public SequenceState(int frames, double framesPerSecond) {
        if (frames < 1) {
            throw new IllegalArgumentException("a video needs at least one frame, not " + frames);
        }
        if (!(framesPerSecond > 0 && Double.isFinite(framesPerSecond))) {
            throw new IllegalArgumentException("the frame rate must be above 0, not " + Text.number(framesPerSecond));
        }
        this.frames = frames;
        this.framesPerSecond = framesPerSecond;
    }

    /** Renders the next frame. One that fails does not count. */
    synchronized Result next(Pipeline pipeline, Sources sources, RenderTarget target) {
        if (index == frames) {
            throw new IllegalArgumentException("all " + frames + " frames of this video have been rendered");
        }
        JobSpec job = pipeline.job();
        job.values()
                .reject(
                        List.of(TimeOptions.FRAMES, TimeOptions.FPS),
                        "is for files; a video from memory has its own frames and rate");
        job.checkKeys(new Moment(0, 0), new Moment(frames - 1, frames / framesPerSecond));
        Frame frame = new Frame(index, frames, Frame.Origin.VIDEO, new Moment(index, index / framesPerSecond), 1);
        Scene scene = pipeline.load(sources, frame, timeline);
        Image picture = scene.picture();
        if (index > 0 && (picture.width() != width || picture.height() != height)) {
            throw new IllegalArgumentException("this frame is " + Text.size(picture.width(), picture.height())
                    + ", and those before it were " + Text.size(width, height));
        }
        Result result = pipeline.render(timeline.next(scene, job, true), target);
        width = picture.width();
        height = picture.height();
        index++;
        return result;
    }
}
