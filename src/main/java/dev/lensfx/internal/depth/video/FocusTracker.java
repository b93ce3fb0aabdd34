package dev.lensfx.internal.depth.video;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.DepthPipeline;
import dev.lensfx.internal.depth.DisparityMap;
import dev.lensfx.internal.depth.FocalPlane;
import dev.lensfx.internal.depth.reading.DepthThumbnail;
import dev.lensfx.internal.depth.reading.DisparityRange;
import dev.lensfx.internal.pixels.NormalizedPoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The depth and the focus of a video, whose frames come in order. Each map is aligned with the one before it, and all
 * starts afresh at a cut.
 */
public final class FocusTracker {
    /** In seconds: the focus and the range close all but 1/e of a gap in so long. */
    private static final double FOCUS_LAG = 0.15;

    private static final double RANGE_LAG = 2;

    /** A subject is looked for within so many cells of a thumbnail, and within this share of the range. */
    private static final int SEARCHED = 5;

    private static final double NEAR_ENOUGH = 0.12;

    private final double secondsAFrame;
    private @Nullable DepthPipeline first;
    private @Nullable SceneState shot;

    /** What lasts from a cut to the next. */
    private static final class SceneState {
        final DepthPipeline start;
        final FocalPlane focus;
        CutDetector cuts;
        DepthThumbnail depths;
        /** From the first frame's disparities to the last one's, in which the two spans are. */
        ScaleShift drift = ScaleShift.NONE;

        DisparityRange range;
        DisparityRange kept;
        NormalizedPoint subject;

        SceneState(DepthPipeline start, FocalPlane focus, CutDetector cuts) {
            DisparityMap map = start.disparity();
            this.start = start;
            this.focus = focus;
            this.cuts = cuts;
            this.depths = new DepthThumbnail(map.field());
            this.range = DisparityRange.measure(map.field());
            this.kept = focus.kept();
            this.subject = focus.point().place();
        }
    }

    public FocusTracker(double secondsAFrame) {
        this.secondsAFrame = secondsAFrame;
    }

    /** Which end is near must not change from frame to frame. */
    public DepthPipeline readLikeTheFirst(DepthPipeline map) {
        if (first == null) {
            first = map;
        }
        return map.equals(first) ? map : map.readLike(first);
    }

    /**
     * The next frame's focus.
     *
     * @param aligns false if the maps have one scale and one range
     * @param follows whether it stays on its subject, and not at its depth
     * @param pulls whether it is chosen anew for each frame, in the map of the shot's first
     */
    public FocalPlane next(
            DepthPipeline depth,
            Image frame,
            boolean aligns,
            boolean follows,
            boolean pulls,
            Function<DepthPipeline, FocalPlane> choose,
            UnaryOperator<FocalPlane> shape) {
        DisparityMap map = depth.disparity();
        CutDetector cuts = new CutDetector(frame);
        SceneState now = shot;
        if (now == null || cuts.isCutFrom(now.cuts)) {
            now = new SceneState(depth, choose.apply(depth), cuts);
            now.range = aligns ? now.range : map.range();
            shot = now;
        } else {
            DepthThumbnail depths = new DepthThumbnail(map.field());
            ScaleShift step = aligns && ScaleShift.drifts(map)
                    ? ScaleShift.between(now.depths, depths, now.range.width())
                    : ScaleShift.NONE;
            now.cuts = cuts;
            now.depths = depths;
            now.drift = now.drift.then(step);
            now.kept = step.of(now.kept);
            now.range = aligns ? eased(step.of(now.range), DisparityRange.measure(map.field()), RANGE_LAG) : now.range;
            if (follows) {
                follow(now, depth, map);
            }
        }
        DisparityMap steady = ScaleShift.withRange(map, now.range);
        if (follows) {
            return shape.apply(FocalPlane.onSubject(steady, now.kept, "following its subject"));
        }
        return shape.apply(pulls ? choose.apply(now.start) : now.focus).moved(steady, now.drift::of);
    }

    private void follow(SceneState now, DepthPipeline depth, DisparityMap map) {
        NormalizedPoint found = map.layers() == null ? find(now) : null;
        FocalPlane target = found == null
                ? depth.focus().autoFocus()
                : depth.focus().subjectAt((int) (found.x() * depth.width()), (int) (found.y() * depth.height()));
        now.subject = found == null ? target.point().place() : found;
        now.kept = eased(now.kept, target.kept(), FOCUS_LAG);
    }

    /** The cell at the subject's depth that is nearest to the middle of all such cells around its last place. */
    private static @Nullable NormalizedPoint find(SceneState now) {
        double slack = NEAR_ENOUGH * now.range.width();
        List<NormalizedPoint> cells = new ArrayList<>();
        for (int y = 0; y < DepthThumbnail.SIDE; y++) {
            for (int x = 0; x < DepthThumbnail.SIDE; x++) {
                NormalizedPoint cell = new NormalizedPoint(
                        (double) x / DepthThumbnail.SIDE + 1e-9, (double) y / DepthThumbnail.SIDE + 1e-9);
                float depth = now.depths.at(x, y);
                if (distance(cell, now.subject) * DepthThumbnail.SIDE <= SEARCHED
                        && depth >= now.kept.far() - slack
                        && depth <= now.kept.near() + slack) {
                    cells.add(cell);
                }
            }
        }
        NormalizedPoint middle = new NormalizedPoint(
                cells.stream().mapToDouble(NormalizedPoint::x).average().orElse(0),
                cells.stream().mapToDouble(NormalizedPoint::y).average().orElse(0));
        return cells.stream()
                .min(Comparator.comparingDouble(cell -> distance(cell, middle)))
                .orElse(null);
    }

    private static double distance(NormalizedPoint a, NormalizedPoint b) {
        return Math.hypot(a.x() - b.x(), a.y() - b.y());
    }

    private DisparityRange eased(DisparityRange from, DisparityRange to, double lag) {
        double share = 1 - Math.exp(-secondsAFrame / lag);
        return new DisparityRange(
                from.far() + share * (to.far() - from.far()), from.near() + share * (to.near() - from.near()));
    }
}
