package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Measures a map's {@link EdgeError}. It compares each step in depth with the strongest colour edge nearby.
 * Weighted medians make the result robust against texture.
 */
final class EdgeErrorEstimator {
    private static final int LINES = 64;
    /** The picture's edge is looked for up to this share of its longer side away. */
    private static final double SEARCH = 1 / 160.0;

    private static final int LEAST_SEARCH = 6;
    private static final int FEWEST_EDGES = 8;

    /** Converts the median absolute deviation (MAD) to the standard deviation of a normal distribution. */
    private static final double MAD_TO_SIGMA = 1.48;

    private record Weighted(double value, double weight) {}

    private EdgeErrorEstimator() {}

    static EdgeError of(Image map, DisparityRange span, Image picture) {
        EdgeCrossings edges = new EdgeCrossings(map, span, picture, LINES);
        if (edges.crossings.size() < FEWEST_EDGES) {
            return EdgeError.NONE;
        }
        double width =
                Math.max(1, median(edges.crossings.stream().map(edge -> new Weighted(edge.width(), edge.step()))));
        int search =
                (int) Math.max(Math.max(LEAST_SEARCH, width), SEARCH * Math.max(picture.width(), picture.height()));
        List<Weighted> offsets = edges.compared().stream()
                .map(edge -> offsetOf(edges, edge, search))
                .toList();
        double excess = median(offsets.stream());
        double deviation = median(offsets.stream()
                .map(offset -> new Weighted(Math.abs(offset.value() - excess), offset.weight())));
        // Random offsets would deviate by half of the search radius. Close to that, the picture does not show where the
        // edges are, and only the width is reported.
        return deviation < 0.45 * search
                ? new EdgeError(width, excess, MAD_TO_SIGMA * deviation)
                : new EdgeError(width, 0, 0);
    }

    /**
     * The offset in pixels from the map's edge to the picture's strongest edge nearby, positive towards the near side.
     * Its weight is that edge's lead in contrast over the next strongest.
     */
    private static Weighted offsetOf(EdgeCrossings edges, EdgeCrossings.Crossing edge, int search) {
        int side = Math.max(2, search / 4);
        double[] contrasts = edges.contrasts(edge, search, side, 1);
        int best = EdgeCrossings.greatest(contrasts);
        double rival = 0;
        for (int index = 0; index < contrasts.length; index++) {
            rival = Math.abs(index - best) > side ? Math.max(rival, contrasts[index]) : rival;
        }
        double found = Math.round(edge.middle()) - search + EdgeCrossings.peakOf(contrasts, best);
        return new Weighted((edge.middle() - found) * edge.toFar(), contrasts[best] - rival);
    }

    /** The weighted median; 0 if all weights are 0. */
    private static double median(Stream<Weighted> unsorted) {
        List<Weighted> values =
                unsorted.sorted(Comparator.comparingDouble(Weighted::value)).toList();
        double rest = 0;
        for (Weighted value : values) {
            rest += value.weight() / 2;
        }
        for (Weighted value : values) {
            rest -= value.weight();
            if (rest < 0) {
                return value.value();
            }
        }
        return 0;
    }
}
