package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.reading.DisparityRange;
import dev.lensfx.internal.pixels.Pixels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Measures a map's {@link EdgeError}. It scans a sample of rows and columns for steps in depth, and compares each step
 * with the strongest colour edge nearby. Weighted medians make the result robust against texture.
 */
final class EdgeErrorEstimator {
    private static final int LINES = 64;

    /** A step of this share of the map's range is surely an outline. */
    private static final double STEP = 0.1;

    /** An edge ends where its gradient falls below this share of its peak. */
    private static final double FOOT = 0.12;

    /**
     * A ramp that runs on for more than this share of the map's longer side from its steepest point is a slope, and no
     * edge.
     */
    private static final double WIDEST = 0.05;

    /** The picture's edge is looked for up to this share of its longer side away. */
    private static final double SEARCH = 1 / 160.0;

    private static final int LEAST_SEARCH = 6;
    private static final int MOST_COMPARED = 400;
    private static final int FEWEST_EDGES = 8;

    /** Converts the median absolute deviation (MAD) to the standard deviation of a normal distribution. */
    private static final double MAD_TO_SIGMA = 1.48;

    /**
     * An edge across a row or a column, in the map's cells.
     *
     * @param middle the centroid of the gradient, with 0 at the start of the first cell
     * @param width the step divided by the peak gradient
     * @param toFar 1 if the far side is at the higher coordinate, else -1
     * @param step the difference in disparity across the edge
     */
    private record Crossing(boolean inRow, int line, double middle, double width, int toFar, double step) {}

    private record Weighted(double value, double weight) {}

    private final Image map;
    private final float[] cells;
    private final double range;
    private final Image picture;
    private final List<Crossing> crossings = new ArrayList<>();

    private EdgeErrorEstimator(Image map, DisparityRange span, Image picture) {
        this.map = map;
        this.cells = (float[]) Pixels.array(map);
        this.range = span.width();
        this.picture = picture;
    }

    static EdgeError of(Image map, DisparityRange span, Image picture) {
        EdgeErrorEstimator estimator = new EdgeErrorEstimator(map, span, picture);
        for (boolean inRow : new boolean[] {true, false}) {
            int lines = (inRow ? map.height() : map.width()) - 2;
            int count = Math.min(LINES, lines);
            for (int index = 0; index < count; index++) {
                estimator.scan(inRow, 1 + (int) ((index + 0.5) * lines / count));
            }
        }
        return estimator.crossings.size() < FEWEST_EDGES ? EdgeError.NONE : estimator.judge();
    }

    private void scan(boolean inRow, int line) {
        int length = inRow ? map.width() : map.height();
        int along = inRow ? 1 : map.width();
        int across = inRow ? map.width() : 1;
        int widest = (int) Math.max(4, WIDEST * Math.max(map.width(), map.height()));
        float[] changes = new float[length - 1];
        for (int index = 0, at = line * across; index < changes.length; index++, at += along) {
            changes[index] = cells[at + along] - cells[at];
        }
        float least = (float) (STEP * range / widest);
        for (int index = 1; index + 1 < changes.length; index++) {
            float steepest = Math.abs(changes[index]);
            if (steepest > least
                    && steepest > Math.abs(changes[index - 1])
                    && steepest >= Math.abs(changes[index + 1])) {
                int at = line * across + index * along;
                float sideways = cells[at + across]
                        + cells[at + along + across]
                        - cells[at - across]
                        - cells[at + along - across];
                if (Math.abs(sideways) <= 4 * steepest) {
                    measure(inRow, line, changes, index, widest);
                }
            }
        }
    }

    private void measure(boolean inRow, int line, float[] changes, int peak, int widest) {
        double step = 1;
        double moment = 0;
        for (int direction = -1; direction <= 1; direction += 2) {
            for (int index = peak + direction; ; index += direction) {
                // Give up on a ramp that does not level off, which is a slope. Give up too if there is a steeper point,
                // since the edge is measured from there.
                if (index < 0
                        || index >= changes.length
                        || Math.abs(index - peak) > widest
                        || changes[index] / changes[peak] > 1) {
                    return;
                }
                double share = changes[index] / changes[peak];
                if (share < FOOT) {
                    break;
                }
                step += share;
                moment += share * (index - peak);
            }
        }
        double height = step * Math.abs(changes[peak]);
        if (height > STEP * range) {
            crossings.add(
                    new Crossing(inRow, line, peak + 1 + moment / step, step, changes[peak] < 0 ? 1 : -1, height));
        }
    }

    private double scale(boolean inRow) {
        return inRow ? (double) picture.width() / map.width() : (double) picture.height() / map.height();
    }

    private EdgeError judge() {
        List<Weighted> widths = new ArrayList<>();
        for (Crossing edge : crossings) {
            widths.add(new Weighted(edge.width() * scale(edge.inRow()), edge.step()));
        }
        double width = Math.max(1, median(widths));
        int search =
                (int) Math.max(Math.max(LEAST_SEARCH, width), SEARCH * Math.max(picture.width(), picture.height()));
        List<Weighted> offsets = new ArrayList<>();
        int compared = Math.min(MOST_COMPARED, crossings.size());
        for (int index = 0; index < compared; index++) {
            offsets.add(offsetOf(crossings.get((int) ((long) index * crossings.size() / compared)), search));
        }
        double excess = median(offsets);
        List<Weighted> deviations = new ArrayList<>();
        for (Weighted offset : offsets) {
            deviations.add(new Weighted(Math.abs(offset.value() - excess), offset.weight()));
        }
        double deviation = median(deviations);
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
    private Weighted offsetOf(Crossing edge, int search) {
        int side = Math.max(2, search / 4);
        double middle = edge.middle() * scale(edge.inRow());
        int first = (int) Math.round(middle) - search - side;
        int line = (int) ((edge.line() + 0.5) * scale(!edge.inRow()));
        double[] contrasts = new double[2 * search + 1];
        double[] sums = new double[2 * (search + side) + 1];
        for (int channel = 0; channel < 3; channel++) {
            for (int index = 1; index < sums.length; index++) {
                int place = first + index - 1;
                sums[index] = sums[index - 1]
                        + GuideImage.sample(picture, edge.inRow() ? place : line, edge.inRow() ? line : place, channel);
            }
            for (int index = 0; index < contrasts.length; index++) {
                double contrast = (sums[index + 2 * side] - 2 * sums[index + side] + sums[index]) / side;
                contrasts[index] += contrast * contrast;
            }
        }
        int best = search;
        for (int index = 0; index < contrasts.length; index++) {
            best = contrasts[index] > contrasts[best] ? index : best;
        }
        double rival = 0;
        for (int index = 0; index < contrasts.length; index++) {
            rival = Math.abs(index - best) > side ? Math.max(rival, contrasts[index]) : rival;
        }
        return new Weighted(
                (middle - (first + side + peakOf(contrasts, best))) * edge.toFar(),
                Math.sqrt(contrasts[best]) - Math.sqrt(rival));
    }

    /** The peak's sub-pixel position, from a parabola through the greatest value and its neighbours. */
    private static double peakOf(double[] values, int best) {
        if (best == 0 || best == values.length - 1) {
            return best;
        }
        double bend = values[best - 1] - 2 * values[best] + values[best + 1];
        return bend < 0 ? best + (values[best - 1] - values[best + 1]) / (2 * bend) : best;
    }

    /** The weighted median; 0 if all weights are 0. Sorts the list. */
    private static double median(List<Weighted> values) {
        values.sort(Comparator.comparingDouble(Weighted::value));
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
