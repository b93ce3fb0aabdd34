package dev.lensfx.internal.job;

import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.FocusTracker;
import dev.lensfx.internal.depth.FrameMotion;
import dev.lensfx.internal.depth.TemporalDepthFilter;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.render.SceneMaps;
import dev.lensfx.internal.setting.Moment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives the frames of a clip their focus, one after the other. It remembers what they have shown so far. */
public final class FocusTimeline {
    private final FocusTracker tracker = new FocusTracker();
    private final TemporalDepthFilter filter = new TemporalDepthFilter();
    private @Nullable DepthPipeline first;
    private @Nullable FrameMotion motion;
    private double lastSeconds;

    /** The map that later ones are read like, since which end is near must not change from frame to frame. */
    public @Nullable DepthPipeline first() {
        return first;
    }

    /** With {@code smooths}, the scene's depth is smoothed over time. */
    public Scene next(Scene scene, JobSpec job, boolean smooths) {
        if (scene.maps().depth() == null || !job.needsDepth()) {
            return scene;
        }
        Frame frame = scene.frame();
        Moment now = Objects.requireNonNull(frame.time());
        FocusOptions focus = new FocusOptions(job.valuesAt(frame));
        FrameMotion moved = new FrameMotion(scene.picture(), motion);
        // A file's clock may stand still, or jump back.
        double seconds = Math.max(0.001, now.seconds() - lastSeconds);
        boolean aligns = focus.alignsMaps(frame);
        DepthPipeline depth =
                smooths ? scene.depth().filtered(field -> filter.next(field, moved, aligns, seconds)) : scene.depth();
        FocalPlane plane = tracker.next(depth, moved, now, seconds, aligns, focus.request(frame));
        first = first == null ? depth : first;
        motion = moved;
        lastSeconds = now.seconds();
        SceneMaps maps = scene.maps();
        return scene.with(maps.withDepth(depth, maps.estimated(), maps.depthWarnings()))
                .at(frame, new Scene.ShotFocus(plane, tracker.atStart()));
    }
}
