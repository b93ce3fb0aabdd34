package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.Pixels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The places where a sample of a map's rows and columns cross a step in depth, and the picture's edges beside them. */
final class EdgeCrossings {

    /** A step of this share of the map's range is surely an outline. */
    private static final double STEP = 0.1;

    /** An edge ends where its gradient falls below this share of its peak. */
    private static final double FOOT = 0.12;

    /**
     * A ramp that runs on for more than this share of the map's longer side from its steepest point is a slope, and no
     * edge.
     */
    private static final double WIDEST = 0.05;

    /** For each of the lines, on average. */
    private static final double MOST_COMPARED = 6.25;

    /**
     * An edge across a row or a column, in the picture's pixels.
     *
     * @param middle the centroid of the gradient, with 0 at the start of the first pixel
     * @param width the step divided by the peak gradient
     * @param toFar 1 if the far side is at the higher coordinate, else -1
     * @param step the difference in disparity across the edge
     */
    record Crossing(boolean inRow, int line, double middle, double width, int toFar, double step) {}

    final List<Crossing> crossings = new ArrayList<>();
    private final Image picture;
    private final Image map;
    private final float[] cells;
    private final double range;
    private final int wantedLines;

    /** @param wantedLines how many rows are scanned, and how many columns */
    EdgeCrossings(Image map, DisparityRange span, Image picture, int wantedLines) {
        this.wantedLines = wantedLines;
        this.map = map;
        this.cells = (float[]) Pixels.array(map);
        this.range = span.width();
        this.picture = picture;
        for (boolean inRow : new boolean[] {true, false}) {
            int lines = (inRow ? map.height() : map.width()) - 2;
            int count = Math.min(wantedLines, lines);
            for (int index = 0; index < count; index++) {
                scan(inRow, 1 + (int) ((index + 0.5) * lines / count));
            }
        }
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
            crossings.add(new Crossing(
                    inRow,
                    (int) ((line + 0.5) * scale(!inRow)),
                    (peak + 1 + moment / step) * scale(inRow),
                    step * scale(inRow),
                    changes[peak] < 0 ? 1 : -1,
                    height));
        }
    }

    private double scale(boolean inRow) {
        return inRow ? (double) picture.width() / map.width() : (double) picture.height() / map.height();
    }

    /** As many of them as are worth comparing with the picture, evenly spread. */
    List<Crossing> compared() {
        int count = Math.min((int) (MOST_COMPARED * wantedLines), crossings.size());
        return IntStream.range(0, count)
                .mapToObj(index -> crossings.get((int) ((long) index * crossings.size() / count)))
                .toList();
    }

    /**
     * The picture's contrast at up to {@code search} strides to each side of the boundary between pixels that is
     * closest to the edge. It is the difference between the means of {@code side} samples before and after.
     */
    double[] contrasts(Crossing edge, int search, int side, int stride) {
        int first = (int) Math.round(edge.middle()) - (search + side) * stride + stride / 2;
        double[] contrasts = new double[2 * search + 1];
        double[] sums = new double[2 * (search + side) + 1];
        for (int channel = 0; channel < 3; channel++) {
            for (int index = 1; index < sums.length; index++) {
                int place = first + (index - 1) * stride;
                sums[index] = sums[index - 1]
                        + GuideImage.sample(
                                picture,
                                edge.inRow() ? place : edge.line(),
                                edge.inRow() ? edge.line() : place,
                                channel);
            }
            for (int index = 0; index < contrasts.length; index++) {
                double contrast = (sums[index + 2 * side] - 2 * sums[index + side] + sums[index]) / side;
                contrasts[index] += contrast * contrast;
            }
        }
        Arrays.setAll(contrasts, index -> Math.sqrt(contrasts[index]));
        return contrasts;
    }

    /** The index of the greatest value; the middle if all are equal. */
    static int greatest(double[] values) {
        int best = values.length / 2;
        for (int index = 0; index < values.length; index++) {
            best = values[index] > values[best] ? index : best;
        }
        return best;
    }

    /** The peak's sub-pixel position, from a parabola through the greatest value and its neighbours. */
    static double peakOf(double[] values, int best) {
        if (best == 0 || best == values.length - 1) {
            return best;
        }
        double bend = values[best - 1] - 2 * values[best] + values[best + 1];
        return bend < 0 ? best + (values[best - 1] - values[best + 1]) / (2 * bend) : best;
    }
}
