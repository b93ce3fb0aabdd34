package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.NormalizedPoint;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Follows a subject through a video by its colours, its depth and its motion. Each cell of a coarse grid gets a score:
 * how likely its colour is the subject's and not the rest's (Possegger et al., In Defense of Color-based Model-free
 * Tracking, 2015), if its depth fits. The subject is where the score is densest, near where the flow has carried it.
 * While that density is far below the usual, it is hidden, and the search widens along its last course.
 */
final class SubjectFollower {
    /** The grid's longer side, in cells. */
    private static final int SIDE = 96;

    /** Of the colour histograms, for each channel. */
    private static final int BINS = 8;

    /** A cell's depth stops fitting at this share of the map's range outside the subject's own. */
    private static final double DEPTH_TOLERANCE = 0.12;

    private static final float LOYALTY = 30;

    /** Below this share of its usual density the subject is hidden, and above the second it is found again. */
    private static final double LOST = 0.3;

    private static final double FOUND = 0.4;

    /** How fast the search widens, in longer sides a second. */
    private static final double SEARCH_SPEED = 0.3;

    /** Time constants in seconds: of learning its look and its speed, of its usual density, and of its last course. */
    private static final double LOOK_LAG = 0.5;

    private static final double SPEED_LAG = 0.2;
    private static final double DENSITY_LAG = 3;
    private static final double COURSE_LAG = 2;

    private final Size size;
    private final int width;
    private final double radius;
    private final double[] own = new double[BINS * BINS * BINS];
    private final double[] rest = new double[own.length];

    /** In cells, and in cells a second. */
    private Point place;

    private Point speed = new Point();
    private double usualDensity;
    private double hiddenSeconds;

    /** One frame on the grid: each cell's bin of colour, and how well its depth fits, from 0 to 1. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Cells(int[] bins, float[] fits) {}

    SubjectFollower(FrameMotion frame, DisparityMap map, DisparityRange subject, NormalizedPoint point) {
        this.size = FrameMotion.sizeWithin(frame.colours(), SIDE);
        this.width = (int) size.width;
        this.place = new Point(point.x() * size.width - 0.5, point.y() * size.height - 0.5);
        try (MatScope mats = new MatScope()) {
            Cells cells = cellsOf(mats, frame, map, subject);
            Mat region = mats.where(matOf(mats, cells.fits()), Core.CMP_GT, 0.5);
            int area = Imgproc.floodFill(
                    region,
                    mats.empty(),
                    new Point(Math.floor(point.x() * size.width), Math.floor(point.y() * size.height)),
                    Scalar.all(1));
            this.radius = Math.max(2, Math.min(SIDE / 8.0, Math.sqrt(area / Math.PI)));
            learn(cells, 1);
            this.usualDensity = densityOf(mats, scoresOf(cells))[cellAt(place)];
        }
    }

    double hiddenSeconds() {
        return hiddenSeconds;
    }

    /**
     * A point on the subject in the next frame; null while it is hidden.
     *
     * @param subject its depth when it was last seen, in this map's units
     * @param seconds since the last frame
     */
    @Nullable
    NormalizedPoint next(FrameMotion frame, DisparityMap map, DisparityRange subject, double seconds) {
        try (MatScope mats = new MatScope()) {
            Cells cells = cellsOf(mats, frame, map, subject);
            float[] scores = scoresOf(cells);
            float[] density = densityOf(mats, scores);
            Point step = new Point(speed.x * seconds, speed.y * seconds);
            if (hiddenSeconds == 0) {
                step = meanStep(
                        MatScope.toFloats(mats.own(frame.backwards(mats, size).reshape(1))), scores);
            }
            place = new Point(
                    Math.max(0, Math.min(width - 1, place.x + step.x)),
                    Math.max(0, Math.min(size.height - 1, place.y + step.y)));
            int best = bestNear(density, place, radius + SEARCH_SPEED * SIDE * hiddenSeconds);
            if (!(density[best] > (hiddenSeconds > 0 ? FOUND : LOST) * usualDensity)) {
                double slower = Math.exp(-seconds / COURSE_LAG);
                speed = new Point(speed.x * slower, speed.y * slower);
                hiddenSeconds += seconds;
                return null;
            }
            double rate = rate(seconds, SPEED_LAG);
            speed = new Point(
                    speed.x + rate * (step.x / seconds - speed.x), speed.y + rate * (step.y / seconds - speed.y));
            place = best == cellAt(place) ? place : pointOf(best);
            hiddenSeconds = 0;
            usualDensity += rate(seconds, DENSITY_LAG) * (density[best] - usualDensity);
            // A half-hidden subject would teach the look of what shows around it.
            learn(cells, rate(seconds, LOOK_LAG) * Math.pow(Math.min(1, density[best] / usualDensity), 4));
            // The cell that gives the depth is the one closest to the last depth, or a fence would lose it to its
            // hedge.
            for (int cell = 0; cell < scores.length; cell++) {
                scores[cell] /= 1 + LOYALTY * (1 - cells.fits()[cell]);
            }
            Point inside = pointOf(bestNear(scores, place, radius / 2));
            return new NormalizedPoint((inside.x + 0.5) / width, (inside.y + 0.5) / size.height);
        }
    }

    /** The weight of a new value in an exponential average. */
    static double rate(double seconds, double lag) {
        return 1 - Math.exp(-seconds / lag);
    }

    private Cells cellsOf(MatScope mats, FrameMotion frame, DisparityMap map, DisparityRange subject) {
        Mat small = mats.floats(mats.resize(mats.of(frame.colours()), size, Imgproc.INTER_AREA), 1, 0);
        double[] mean = Core.mean(small).val;
        // Relative to the frame's brightness, so that a fade or a flash does not change the subject's look.
        double scale = BINS / (1 + 2.2 * (mean[0] + mean[1] + mean[2]) / 3);
        float[] colours = MatScope.toFloats(mats.clamp(mats.floats(small, scale, 0), 0, BINS - 1));
        Cells cells = new Cells(new int[colours.length / 3], new float[colours.length / 3]);
        double tolerance = Math.max(1e-20, DEPTH_TOLERANCE * map.range().width());
        float[] depths = map.onGrid(width, (int) size.height);
        for (int cell = 0; cell < depths.length; cell++) {
            double depth = depths[cell];
            double outside = Math.max(0, Math.max(subject.far() - depth, depth - subject.near()));
            cells.fits()[cell] = (float) Math.max(0, 1 - outside / tolerance);
            cells.bins()[cell] = (((int) colours[3 * cell]) * BINS + (int) colours[3 * cell + 1]) * BINS
                    + (int) colours[3 * cell + 2];
        }
        return cells;
    }

    /** Moves the two histograms towards this frame's. */
    private void learn(Cells cells, double rate) {
        double[] inside = new double[own.length];
        double[] outside = new double[own.length];
        for (int cell = 0; cell < cells.bins().length; cell++) {
            double weight = cells.fits()[cell] * closeness(cell, place, 0.7 * radius);
            inside[cells.bins()[cell]] += weight;
            outside[cells.bins()[cell]] += 1 - weight;
        }
        double insideSum = 1e-9 + Arrays.stream(inside).sum();
        double outsideSum = 1e-9 + Arrays.stream(outside).sum();
        Arrays.setAll(own, bin -> own[bin] + rate * (inside[bin] / insideSum - own[bin]));
        Arrays.setAll(rest, bin -> rest[bin] + rate * (outside[bin] / outsideSum - rest[bin]));
    }

    private float[] scoresOf(Cells cells) {
        float[] scores = new float[cells.bins().length];
        for (int cell = 0; cell < scores.length; cell++) {
            int bin = cells.bins()[cell];
            scores[cell] = (float) (cells.fits()[cell] * own[bin] / (own[bin] + rest[bin] + 1.0 / own.length));
        }
        return scores;
    }

    private float[] densityOf(MatScope mats, float[] scores) {
        Mat density = matOf(mats, scores);
        Imgproc.GaussianBlur(density, density, new Size(), radius / 2);
        return MatScope.toFloats(density);
    }

    /** How far the subject has moved, from the flow back to the last frame. */
    private Point meanStep(float[] backwards, float[] scores) {
        Point sum = new Point();
        double total = 1e-9;
        for (int cell = 0; cell < scores.length; cell++) {
            double weight = scores[cell] * closeness(cell, place, radius);
            sum.x -= weight * backwards[2 * cell];
            sum.y -= weight * backwards[2 * cell + 1];
            total += weight;
        }
        return new Point(sum.x / total, sum.y / total);
    }

    private int bestNear(float[] values, Point centre, double reach) {
        int best = cellAt(centre);
        double most = 0;
        for (int cell = 0; cell < values.length; cell++) {
            double value = values[cell] * closeness(cell, centre, reach);
            best = value > most ? cell : best;
            most = Math.max(most, value);
        }
        return best;
    }

    /** A biweight that ends at 2.5 times the reach. It is much like a Gaussian with the reach as its deviation. */
    private double closeness(int cell, Point centre, double reach) {
        double across = cell % width - centre.x;
        double down = Math.floorDiv(cell, width) - centre.y;
        double left = Math.max(0, 1 - (across * across + down * down) / (6.25 * reach * reach));
        return left * left;
    }

    private int cellAt(Point point) {
        return (int) Math.round(point.y) * width + (int) Math.round(point.x);
    }

    private Point pointOf(int cell) {
        return new Point(cell % width, Math.floorDiv(cell, width));
    }

    private Mat matOf(MatScope mats, float[] values) {
        return mats.of(Image.of(width, (int) size.height, 1, values));
    }
}
