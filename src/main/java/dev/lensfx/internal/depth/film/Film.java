package dev.lensfx.internal.depth.film;

import dev.lensfx.depth.DepthMap;
import dev.lensfx.depth.Focus;
import dev.lensfx.image.Image;
import dev.lensfx.internal.access.DepthAccess;
import dev.lensfx.internal.access.FocusAccess;
import dev.lensfx.internal.depth.Disparity;
import dev.lensfx.internal.depth.reading.Span;
import dev.lensfx.internal.depth.reading.Thumbnail;
import dev.lensfx.internal.pixels.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The depth and the focus of a film, whose frames come in order. Each map is aligned with the one before it, and all
 * starts afresh at a cut.
 */
public final class Film {
    /** In seconds: the focus and the range close all but 1/e of a gap in so long. */
    private static final double FOCUS_LAG = 0.15;

    private static final double RANGE_LAG = 2;

    /** A subject is looked for within so many cells of a thumbnail, and within this share of the range. */
    private static final int SEARCHED = 5;

    private static final double NEAR_ENOUGH = 0.12;

    private final double secondsAFrame;
    private @Nullable DepthMap first;
    private @Nullable Shot shot;

    /** What lasts from a cut to the next. */
    private static final class Shot {
        final DepthMap start;
        final Focus focus;
        Glimpse glimpse;
        Thumbnail depths;
        /** From the first frame's disparities to the last one's, in which the two spans are. */
        Drift drift = Drift.NONE;

        Span range;
        Span kept;
        Place subject;

        Shot(DepthMap start, Focus focus, Glimpse glimpse) {
            Disparity map = DepthAccess.DOOR.open().disparityOf(start);
            this.start = start;
            this.focus = focus;
            this.glimpse = glimpse;
            this.depths = new Thumbnail(map.field());
            this.range = Span.measure(map.field());
            this.kept = FocusAccess.DOOR.open().keptBy(focus);
            this.subject = FocusAccess.DOOR.open().pointOf(focus);
        }
    }

    public Film(double secondsAFrame) {
        this.secondsAFrame = secondsAFrame;
    }

    /** Which end is near must not change from frame to frame. */
    public DepthMap readLikeTheFirst(DepthMap map) {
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
    public Focus next(
            DepthMap depth,
            Image frame,
            boolean aligns,
            boolean follows,
            boolean pulls,
            Function<DepthMap, Focus> choose,
            UnaryOperator<Focus> shape) {
        Disparity map = DepthAccess.DOOR.open().disparityOf(depth);
        Glimpse glimpse = new Glimpse(frame);
        Shot now = shot;
        if (now == null || glimpse.isCutFrom(now.glimpse)) {
            now = new Shot(depth, choose.apply(depth), glimpse);
            now.range = aligns ? now.range : map.span();
            shot = now;
        } else {
            Thumbnail depths = new Thumbnail(map.field());
            Drift step =
                    aligns && Drift.drifts(map) ? Drift.between(now.depths, depths, now.range.width()) : Drift.NONE;
            now.glimpse = glimpse;
            now.depths = depths;
            now.drift = now.drift.then(step);
            now.kept = step.of(now.kept);
            now.range = aligns ? eased(step.of(now.range), Span.measure(map.field()), RANGE_LAG) : now.range;
            if (follows) {
                follow(now, depth, map);
            }
        }
        Disparity steady = Drift.withRange(map, now.range);
        if (follows) {
            return shape.apply(FocusAccess.DOOR.open().keeping(steady, now.kept, "following its subject"));
        }
        return FocusAccess.DOOR
                .open()
                .moved(shape.apply(pulls ? choose.apply(now.start) : now.focus), steady, now.drift::of);
    }

    private void follow(Shot now, DepthMap depth, Disparity map) {
        Place found = map.layers() == null ? find(now) : null;
        Focus target = found == null
                ? depth.autoFocus()
                : depth.subjectAt((int) (found.x() * depth.width()), (int) (found.y() * depth.height()));
        now.subject = found == null ? FocusAccess.DOOR.open().pointOf(target) : found;
        now.kept = eased(now.kept, FocusAccess.DOOR.open().keptBy(target), FOCUS_LAG);
    }

    /** The cell at the subject's depth that is nearest to the middle of all such cells around its last place. */
    private static @Nullable Place find(Shot now) {
        double slack = NEAR_ENOUGH * now.range.width();
        List<Place> cells = new ArrayList<>();
        for (int y = 0; y < Thumbnail.SIDE; y++) {
            for (int x = 0; x < Thumbnail.SIDE; x++) {
                Place cell = new Place((double) x / Thumbnail.SIDE + 1e-9, (double) y / Thumbnail.SIDE + 1e-9);
                float depth = now.depths.at(x, y);
                if (distance(cell, now.subject) * Thumbnail.SIDE <= SEARCHED
                        && depth >= now.kept.far() - slack
                        && depth <= now.kept.near() + slack) {
                    cells.add(cell);
                }
            }
        }
        Place middle = new Place(
                cells.stream().mapToDouble(Place::x).average().orElse(0),
                cells.stream().mapToDouble(Place::y).average().orElse(0));
        return cells.stream()
                .min(Comparator.comparingDouble(cell -> distance(cell, middle)))
                .orElse(null);
    }

    private static double distance(Place a, Place b) {
        return Math.hypot(a.x() - b.x(), a.y() - b.y());
    }

    private Span eased(Span from, Span to, double lag) {
        double share = 1 - Math.exp(-secondsAFrame / lag);
        return new Span(from.far() + share * (to.far() - from.far()), from.near() + share * (to.near() - from.near()));
    }
}
