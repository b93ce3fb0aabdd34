package dev.lensfx.internal.job;

import dev.lensfx.LensFxException;
import dev.lensfx.internal.batch.InputSet;
import dev.lensfx.internal.batch.Sources;
import dev.lensfx.internal.depth.DisparityMap;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.ScaleShift;
import dev.lensfx.internal.render.Frame;
import dev.lensfx.internal.render.Scene;
import dev.lensfx.internal.render.SceneMaps;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Loads the frames of an image sequence, in any order and on any thread. They keep the first frame's reading, range and
 * focus. Where keys pick at points, the focus depends on all earlier frames, and those are read for it.
 */
final class ImageSequence {
    private final JobSpec job;
    private final SceneLoader loader;
    private final BatchTimeline timeline;
    private final InputSet firstFiles;
    private final Function<InputSet, Sources> open;
    private final FocusTimeline picks = new FocusTimeline();

    /** The focus of each frame so far; null for one that cannot be read. */
    private final List<@Nullable Function<DisparityMap, FocalPlane>> picked = new ArrayList<>();

    private @Nullable Scene first;
    private @Nullable FocalPlane firstFocus;

    /** @param firstFiles the first frame that can be read */
    ImageSequence(SceneLoader loader, BatchTimeline timeline, InputSet firstFiles, Function<InputSet, Sources> open) {
        this.job = timeline.job();
        this.loader = loader;
        this.timeline = timeline;
        this.firstFiles = firstFiles;
        this.open = open;
    }

    Scene load(Sources sources, Frame frame) {
        Scene scene = likeTheFirst(sources, frame);
        if (scene.maps().depth() == null || !job.needsDepth()) {
            return scene;
        }
        FocusOptions focus = new FocusOptions(job.valuesAt(frame));
        DisparityMap map = scene.depth().disparity();
        FocalPlane plane = job.picksOverTime()
                ? pickedFor(scene).apply(map)
                : ScaleShift.carried(focus.shaped(inTheFirst(focus, frame)), map, focus.alignsMaps(frame));
        return scene.at(frame, new Scene.ShotFocus(plane, plane));
    }

    private Scene likeTheFirst(Sources sources, Frame frame) {
        if (frame.origin() == Frame.Origin.STILL) {
            return first(false).at(frame, null);
        }
        Scene scene = loader.load(sources, frame, null);
        SceneMaps maps = scene.maps();
        return maps.depth() == null
                ? scene
                : scene.with(maps.withDepth(
                        scene.depth().readLike(first(true).depth()), maps.estimated(), maps.depthWarnings()));
    }

    private synchronized Scene first(boolean withDepth) {
        if (first == null) {
            Scene scene = loader.load(open.apply(firstFiles), timeline.frame(0), null);
            first = withDepth && scene.maps().depth() == null
                    ? loader.withDepth(scene, loader.estimate(scene::picture), true)
                    : scene;
        }
        return first;
    }

    private synchronized FocalPlane inTheFirst(FocusOptions focus, Frame frame) {
        if (firstFocus == null || job.values().has(focus.depth())) {
            firstFocus = focus.focalPlane(first(true).depth(), frame);
        }
        return firstFocus;
    }

    private synchronized Function<DisparityMap, FocalPlane> pickedFor(Scene scene) {
        int index = scene.frame().index();
        while (picked.size() <= index) {
            Scene next = picked.size() == index ? scene : readable(picked.size());
            Scene.ShotFocus focus =
                    next == null ? null : picks.next(next, job, false).focus();
            picked.add(focus == null ? null : focus.plane().detached());
        }
        Function<DisparityMap, FocalPlane> focus = picked.get(index);
        if (focus == null) {
            throw new LensFxException(scene.name() + " could not be read when the focus passed through it; run again");
        }
        return focus;
    }

    private @Nullable Scene readable(int index) {
        InputSet files = timeline.files().get(index);
        try {
            Scene scene = files.problem() == null ? likeTheFirst(open.apply(files), timeline.frame(index)) : null;
            if (scene != null && scene.maps().depth() != null) {
                scene.depth().disparity();
            }
            return scene;
        } catch (LensFxException | IllegalArgumentException reportedWhenRendered) {
            return null;
        }
    }
}
