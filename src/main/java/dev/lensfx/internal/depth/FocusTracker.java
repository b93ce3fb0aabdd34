package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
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
 * Keeps the focus and the depth range of a video steady. Frames come in order. Each map's scale and shift are fitted to
 * the previous map, and everything starts afresh at a cut.
 */
public final class FocusTracker {
    /** The time constants of exponential smoothing, in seconds. */
    private static final double FOCUS_LAG = 0.15;

    private static final double WIDENING_LAG = 2;

    /**
     * A lens does not open up because something near has left, so the range narrows only enough to forget it in time.
     */
    private static final double NARROWING_LAG = 30;

    /** How far a subject may move between two frames, in cells of a thumbnail. */
    private static final int SEARCH_RADIUS = 5;

    /** How far its disparity may change between two frames, as a share of the range. */
    private static final double DEPTH_TOLERANCE = 0.12;

    private final double secondsPerFrame;
    private @Nullable DepthPipeline first;
    private @Nullable ShotState shot;

    /** The state of one shot, which lasts from a cut to the next. */
    private static final class ShotState {
        final DepthPipeline start;
        final FocalPlane focus;

        /** Whether the first focus took in a whole group, which is then followed as one. */
        final boolean keepsGroup;

        CutDetector cuts;
        DepthThumbnail depths;
        /** From the disparities of the shot's first frame to those of the latest, which the two ranges below are in. */
        ScaleShift drift = ScaleShift.NONE;

        DisparityRange range;
        DisparityRange kept;
        NormalizedPoint subject;
        double held;

        ShotState(DepthPipeline start, FocalPlane focus, CutDetector cuts) {
            DisparityMap map = start.disparity();
            this.start = start;
            this.focus = focus;
            this.cuts = cuts;
            this.depths = new DepthThumbnail(map.field());
            this.range = DisparityRange.measure(map.field());
            this.kept = focus.kept();
            this.subject = focus.point().place();
            this.keepsGroup = keepsGroup(start, focus);
        }
    }

    public FocusTracker(double secondsPerFrame) {
        this.secondsPerFrame = secondsPerFrame;
    }

    /** The first value above 0 that was given during the current shot. */
    public double holdForShot(double value) {
        if (shot == null) {
            return value;
        }
        shot.held = shot.held > 0 ? shot.held : value;
        return shot.held;
    }

    /**
     * Gives a map the first map's kind and unit, since which end is near must not change from frame to frame. It may
     * run on another thread than {@link #next}, and ahead of it.
     */
    public DepthPipeline readLikeTheFirst(DepthPipeline map) {
        if (first == null) {
            first = map;
            return map;
        }
        return map.readLike(first);
    }

    /**
     * The next frame's focus.
     *
     * @param aligns whether each map has its own scale and shift; false if the user has given one range for all
     * @param follows whether the focus stays on its subject, and not at its depth
     * @param pulls whether the focus is chosen anew for each frame, in the units of the shot's first map
     * @param choose chooses the focus in one map
     * @param shape applies the settings that shape a focus, such as a band of sharpness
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
        ShotState now = shot;
        if (now == null || cuts.isCutFrom(now.cuts)) {
            now = new ShotState(depth, choose.apply(depth), cuts);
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
            now.range = aligns ? easedRange(step.of(now.range), DisparityRange.measure(map.field())) : now.range;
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

    private static FocalPlane focusAt(DepthPipeline depth, NormalizedPoint place, boolean withGroup) {
        int x = Math.min(depth.width() - 1, (int) (place.x() * depth.width()));
        int y = Math.min(depth.height() - 1, (int) (place.y() * depth.height()));
        return withGroup ? new FocusSelector(depth).groupAt(x, y) : new FocusSelector(depth).subjectAt(x, y);
    }

    private static boolean keepsGroup(DepthPipeline depth, FocalPlane focus) {
        NormalizedPoint place = focus.point().place();
        return place != null
                && focusAt(depth, place, true).kept().equals(focus.kept())
                && !focusAt(depth, place, false).kept().equals(focus.kept());
    }

    private void follow(ShotState now, DepthPipeline depth, DisparityMap map) {
        NormalizedPoint found = map.layers() == null ? find(now) : null;
        FocalPlane target =
                found == null ? new FocusSelector(depth).autoFocus() : focusAt(depth, found, now.keepsGroup);
        now.subject = found == null ? target.point().place() : found;
        now.kept = new DisparityRange(
                eased(now.kept.far(), target.kept().far(), FOCUS_LAG),
                eased(now.kept.near(), target.kept().near(), FOCUS_LAG));
    }

    /**
     * One step of mean shift: of the cells near the subject's last place and depth, the one closest to their centroid.
     */
    private static @Nullable NormalizedPoint find(ShotState now) {
        double slack = DEPTH_TOLERANCE * now.range.width();
        List<NormalizedPoint> cells = new ArrayList<>();
        for (int y = 0; y < DepthThumbnail.SIDE; y++) {
            for (int x = 0; x < DepthThumbnail.SIDE; x++) {
                NormalizedPoint cell = new NormalizedPoint(
                        (double) x / DepthThumbnail.SIDE + 1e-9, (double) y / DepthThumbnail.SIDE + 1e-9);
                float depth = now.depths.at(x, y);
                if (distance(cell, now.subject) * DepthThumbnail.SIDE <= SEARCH_RADIUS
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

    private DisparityRange easedRange(DisparityRange from, DisparityRange to) {
        return new DisparityRange(
                eased(from.far(), to.far(), to.far() < from.far() ? WIDENING_LAG : NARROWING_LAG),
                eased(from.near(), to.near(), to.near() > from.near() ? WIDENING_LAG : NARROWING_LAG));
    }

    private double eased(double from, double to, double lag) {
        return from + (1 - Math.exp(-secondsPerFrame / lag)) * (to - from);
    }
}
