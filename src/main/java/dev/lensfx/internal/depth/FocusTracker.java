package dev.lensfx.internal.depth;

import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.setting.Moment;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the focus and the depth range of a video steady, and pulls the focus from one target to the next. Frames come
 * in order. Each map's scale and shift are fitted to the previous map, and everything starts afresh at a cut.
 */
public final class FocusTracker {
    /** The time constants of exponential smoothing, in seconds. */
    private static final double FOCUS_LAG = 0.15;

    private static final double WIDENING_LAG = 2;

    /**
     * A lens does not open up because something near has left, so the range narrows only enough to forget it in time.
     */
    private static final double NARROWING_LAG = 30;

    /** A subject that nobody has chosen is given up after it has been hidden for so many seconds. */
    private static final double PATIENCE = 2;

    /** What the focus does once it is chosen. */
    public enum Mode {
        /** It is chosen anew for each frame, in the units of the shot's first map. */
        GIVEN_DEPTH,
        STAYS,
        FOLLOWS,
        /** It follows, and chooses another subject if it has lost this one. */
        AUTOMATIC
    }

    /**
     * What is asked of one frame's focus.
     *
     * @param identity the focus is chosen anew when this changes
     * @param choose chooses the focus in one map
     * @param shape applies the settings that shape a focus, such as a band of sharpness
     * @param pull from the moment at which a pull began, the share of it that is done; null to jump
     */
    public record FocusRequest(
            Object identity,
            Mode mode,
            Function<DepthPipeline, FocalPlane> choose,
            UnaryOperator<FocalPlane> shape,
            @Nullable ToDoubleFunction<Moment> pull) {}

    /** A chosen focus, on its way through the frames. */
    private static final class Target {
        final Object identity;
        final Moment since;
        final FocalPlane chosen;

        /** Whether it took in a whole group, which is then followed as one. */
        final boolean keepsGroup;

        final @Nullable SubjectFollower follower;

        /** From the map in which it was chosen to the latest. The fields below are in the latest's units. */
        ScaleShift drift = ScaleShift.NONE;

        DisparityRange kept;
        DisparityRange lastSeen;
        FocusPoint point;

        /** Where the focus was when the pull to this began. */
        @Nullable
        FocalPlane from;

        Target(FocusRequest request, DepthPipeline depth, FrameMotion motion, Moment now) {
            this.identity = request.identity();
            this.since = now;
            this.chosen = request.choose().apply(depth);
            this.kept = chosen.kept();
            this.lastSeen = kept;
            this.point = following(chosen.point().place());
            boolean follows = request.mode() == Mode.FOLLOWS || request.mode() == Mode.AUTOMATIC;
            this.follower = follows ? new SubjectFollower(motion, depth.disparity(), kept, point.place()) : null;
            this.keepsGroup = follows
                    && focusAt(depth, point.place(), true).kept().equals(kept)
                    && !focusAt(depth, point.place(), false).kept().equals(kept);
        }
    }

    /** The state of one shot, which lasts from a cut to the next. */
    private static final class ShotState {
        final DepthPipeline start;

        /** From the disparities of the shot's first frame to those of the latest, which the range is in. */
        ScaleShift drift = ScaleShift.NONE;

        DisparityRange range;
        DepthThumbnail depths;
        Target target;

        @Nullable
        FocalPlane first;

        @Nullable
        FocalPlane latest;

        ShotState(DepthPipeline start, Target target, boolean aligns) {
            DisparityMap map = start.disparity();
            this.start = start;
            this.target = target;
            this.depths = new DepthThumbnail(map.field());
            this.range = aligns ? DisparityRange.measure(map.field().cells()) : map.range();
        }
    }

    private @Nullable ShotState shot;

    /**
     * The next frame's focus.
     *
     * @param seconds since the last frame
     * @param aligns whether each map has its own scale and shift; false if the user has given one range for all
     */
    public FocalPlane next(
            DepthPipeline depth, FrameMotion motion, Moment now, double seconds, boolean aligns, FocusRequest request) {
        ShotState state = shot;
        if (state == null || motion.startsShot()) {
            state = new ShotState(depth, new Target(request, depth, motion, now), aligns);
            shot = state;
        } else {
            advance(state, depth.disparity(), seconds, aligns);
            if (!state.target.identity.equals(request.identity())) {
                state.target = new Target(request, depth, motion, now);
                state.target.from = request.pull() == null ? null : state.latest;
            } else if (!follow(state, depth, motion, seconds, request.mode())) {
                Target lost = state.target;
                state.target = new Target(request, depth, motion, now);
                state.target.kept = lost.kept;
            }
        }
        FocalPlane plane = planeOf(state, depth.disparity().withRange(state.range), request);
        FocalPlane from = state.target.from;
        ToDoubleFunction<Moment> pull = request.pull();
        state.latest =
                from == null || pull == null ? plane : from.pulledTo(plane, pull.applyAsDouble(state.target.since));
        state.first = state.first == null ? state.latest : state.first;
        return state.latest;
    }

    /** The focus of the present shot's first frame. */
    public FocalPlane atStart() {
        return Objects.requireNonNull(Objects.requireNonNull(shot).first);
    }

    /** Converts the state to the units of the next map. */
    private static void advance(ShotState state, DisparityMap map, double seconds, boolean aligns) {
        DepthThumbnail depths = new DepthThumbnail(map.field());
        ScaleShift step = aligns && ScaleShift.drifts(map)
                ? ScaleShift.between(state.depths, depths, state.range.width())
                : ScaleShift.NONE;
        state.depths = depths;
        state.drift = state.drift.then(step);
        state.range = aligns
                ? easedRange(
                        step.of(state.range), DisparityRange.measure(map.field().cells()), seconds)
                : state.range;
        state.latest = state.latest == null ? null : state.latest.moved(map, step::of);
        Target target = state.target;
        target.drift = target.drift.then(step);
        target.kept = step.of(target.kept);
        target.lastSeen = step.of(target.lastSeen);
        target.from = target.from == null ? null : target.from.moved(map, step::of);
    }

    /** Moves the focus with its subject, if it has one. Returns false to give the subject up. */
    private static boolean follow(ShotState state, DepthPipeline depth, FrameMotion motion, double seconds, Mode mode) {
        Target target = state.target;
        SubjectFollower follower = target.follower;
        if (follower == null) {
            return true;
        }
        if (mode == Mode.AUTOMATIC && depth.disparity().layers() != null) {
            target.lastSeen = new FocusSelector(depth).autoFocus().kept();
        } else {
            NormalizedPoint found =
                    follower.next(motion, depth.disparity().withRange(state.range), target.lastSeen, seconds);
            if (found != null) {
                target.point = following(found);
                target.lastSeen = focusAt(depth, found, target.keepsGroup).kept();
            }
        }
        target.kept = target.kept.towards(target.lastSeen, SubjectFollower.rate(seconds, FOCUS_LAG));
        return mode != Mode.AUTOMATIC || follower.hiddenSeconds() < PATIENCE;
    }

    private static FocalPlane planeOf(ShotState state, DisparityMap map, FocusRequest request) {
        Target target = state.target;
        if (target.follower != null) {
            return request.shape()
                    .apply(FocalPlane.onSubject(map, target.kept, "").at(target.point));
        }
        return request.mode() == Mode.GIVEN_DEPTH
                ? request.shape().apply(request.choose().apply(state.start)).moved(map, state.drift::of)
                : request.shape().apply(target.chosen).moved(map, target.drift::of);
    }

    /** It is not a point at which the user has clicked: no sliver is removed for it, or slivers would come and go. */
    private static FocusPoint following(NormalizedPoint place) {
        return new FocusPoint("following its subject", place, false);
    }

    private static FocalPlane focusAt(DepthPipeline depth, NormalizedPoint place, boolean withGroup) {
        int x = Math.min(depth.width() - 1, (int) (place.x() * depth.width()));
        int y = Math.min(depth.height() - 1, (int) (place.y() * depth.height()));
        return withGroup ? new FocusSelector(depth).groupAt(x, y, true) : new FocusSelector(depth).subjectAt(x, y);
    }

    private static DisparityRange easedRange(DisparityRange from, DisparityRange to, double seconds) {
        double farLag = to.far() < from.far() ? WIDENING_LAG : NARROWING_LAG;
        double nearLag = to.near() > from.near() ? WIDENING_LAG : NARROWING_LAG;
        return new DisparityRange(
                from.towards(to, SubjectFollower.rate(seconds, farLag)).far(),
                from.towards(to, SubjectFollower.rate(seconds, nearLag)).near());
    }
}
