package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.Ramp;
import java.util.List;

/**
 * Redraws the coverage along long, clean outlines, as a narrow ramp on the picture's own edge.
 *
 * <p>The network and the lens judge a coverage by the colours close by. That suits hair, and a plain background. It
 * fails on a lamp post in front of leaves, where each dark leaf looks like the post and stays as a shard. It also
 * cannot reach an outline that lies outside the map's ramp. Only those two cases are redrawn.
 */
final class ContourSnap {
    /** The width of the new ramp in edge widths, and its least width in cells. */
    private static final double RAMP = 0.5;

    private static final double NARROWEST = 1.5;

    /** The ramp is moved this many edge widths into the subject. A slightly thin outline shows less than a shard. */
    private static final float INSET = 0.07f;

    /** Cells are redrawn up to this many edge widths from the contour. */
    private static final double REACH = 1.4;

    /** {@link Contour#bend} is measured over this many edge widths on each side. */
    private static final double BEND_REACH = 3;

    /** A clean stretch counts only if most of this many edge widths on each side are clean too. */
    private static final double STRETCH = 8;

    /** The measures from which redrawing fades in, and at which it is complete. Corners and tips are left alone. */
    private static final Ramp STRAIGHT = new Ramp(0.15f, 0.075f);

    private static final Ramp MOSTLY_CLEAN = new Ramp(0.5f, 0.75f);
    private static final Ramp CLUTTERED = new Ramp(3, 15);
    private static final Ramp OUTSIDE = new Ramp(0.1f, 0.2f);

    /** Past the end of a contour, in edge widths. */
    private static final Ramp BESIDE = new Ramp(1.5f, 1);

    /** A contour, and for each of its points how far the new ramp replaces the old one, from 0 to 1. */
    private static final class Fit {
        final Contour contour;
        final ContourOffsets offsets;
        final float[] trust;

        Fit(Contour contour, EdgeLayers edges, Image guide) {
            ContourProfiles profiles = new ContourProfiles(contour, edges, guide);
            this.contour = contour;
            this.offsets = new ContourOffsets(profiles.edgeStrengths());
            this.trust = new float[contour.length()];
            int bendReach = (int) Math.round(BEND_REACH * edges.edgeWidth);
            for (int point = 0; point < trust.length; point++) {
                trust[point] = offsets.clean[point] * STRAIGHT.at(contour.bend(point, bendReach));
            }
            float[] stretch = MovingAverage.of(trust, (int) (STRETCH * edges.edgeWidth));
            float[] clutter = profiles.clutter();
            for (int point = 0; point < trust.length; point++) {
                trust[point] *= MOSTLY_CLEAN.at(stretch[point])
                        * Math.max(CLUTTERED.at(clutter[point]), OUTSIDE.at(offsets.mean[point]));
            }
        }
    }

    private final EdgeLayers edges;
    private final float[] original;

    /** For each cell, 1 / (1 + the squared distance to the closest point that has redrawn it). */
    private final float[] closeness;

    private ContourSnap(EdgeLayers edges) {
        this.edges = edges;
        this.original = edges.alpha.clone();
        this.closeness = new float[original.length];
    }

    /** Changes the coverage in {@code edges}. */
    static void apply(EdgeLayers edges, Image picture) {
        Image guide = GuideImage.of(picture, picture.width(), picture.height());
        List<Fit> fits = Contour.trace(edges).parallelStream()
                .map(contour -> new Fit(contour, edges, guide))
                .toList();
        ContourSnap snap = new ContourSnap(edges);
        for (Fit fit : fits) {
            for (int point = 0; point < fit.trust.length; point++) {
                if (fit.trust[point] > 0.01f) {
                    snap.redraw(fit, point);
                }
            }
        }
    }

    private void redraw(Fit fit, int point) {
        float edgeWidth = (float) edges.edgeWidth;
        float centreX = fit.contour.x[point];
        float centreY = fit.contour.y[point];
        float normalX = fit.contour.normalX[point];
        float normalY = fit.contour.normalY[point];
        float middle = (fit.offsets.mean[point] - INSET) * edgeWidth;
        // An uncertain offset gives a wider ramp.
        float half =
                (float) Math.hypot(Math.max(NARROWEST, RAMP * edgeWidth), 3 * fit.offsets.deviation[point] * edgeWidth)
                        / 2;
        Ramp coverage = new Ramp(middle + half, middle - half);
        int outwards = Math.round(normalY) * edges.width + Math.round(normalX);
        int reach = (int) Math.ceil(REACH * edgeWidth);
        int left = Math.max(0, Math.round(centreX) - reach);
        int right = Math.min(edges.width - 1, Math.round(centreX) + reach);
        int bottom = Math.min(edges.height - 1, Math.round(centreY) + reach);
        for (int y = Math.max(0, Math.round(centreY) - reach); y <= bottom; y++) {
            for (int x = left, at = y * edges.width + left; x <= right; x++, at++) {
                float dx = x - centreX;
                float dy = y - centreY;
                float close = 1 / (1 + dx * dx + dy * dy);
                if (close > closeness[at]
                        && original[at] >= 0
                        && edges.haveSameFront(fit.contour.cells[point], at)
                        && !rises(at, outwards)) {
                    closeness[at] = close;
                    float trust = fit.trust[point] * BESIDE.at(Math.abs(dx * normalY - dy * normalX) / edgeWidth);
                    edges.alpha[at] = original[at] + trust * (coverage.at(dx * normalX + dy * normalY) - original[at]);
                }
            }
        }
    }

    /** Whether the coverage rises outwards. Such a cell is on the other side of a thin thing, or of a narrow gap. */
    private boolean rises(int at, int outwards) {
        return Math.min(at - outwards, at + outwards) >= 0
                && Math.max(at - outwards, at + outwards) < original.length
                && edges.roughAlpha[at + outwards] > edges.roughAlpha[at - outwards] + 0.1f
                && edges.haveSameFront(at, at + outwards);
    }
}
