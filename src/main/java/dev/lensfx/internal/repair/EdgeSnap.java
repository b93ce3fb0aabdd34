package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import java.nio.FloatBuffer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Moves a map's edges onto its picture's, by classifying each pixel near an edge as near or far with Bayes' rule. The
 * prior comes from the pixel's position on the map's ramp. The likelihood is a kernel density estimate of its colour
 * among the neighbours on each side. The pixel then takes the depth of the side that wins.
 */
final class EdgeSnap {
    /** The most neighbours that are sampled in each direction. A wider window spaces them further apart. */
    private static final int TAPS = 3;

    /**
     * Colour distances in 8-bit levels at which a neighbour's weight falls to a quarter: in the vote for a side, and in
     * the mean that gives the new depth.
     */
    private static final float VOTE_SCALE = 16;

    private static final float DEPTH_SCALE = 80;

    /** Added to both likelihoods, so that a colour which neither side has leaves the prior unchanged. */
    private static final float LIKELIHOOD_FLOOR = 0.02f;

    /**
     * A bias towards the near side, in log odds. A subject's pixel that is blurred with the background makes a halo,
     * while the opposite mistake is hardly seen.
     */
    private static final float NEAR_BIAS = 0.35f;

    /** Prior log odds beyond which colour cannot change the result. */
    private static final float CERTAIN = 4.5f;

    /** {@link #CERTAIN} as a probability's distance from 0.5. A pixel that is this sure is not voted on again. */
    private static final float SETTLED = chance(CERTAIN) - 0.5f;

    /** The logistic function of 1.7 x approximates the normal distribution's cumulative function of x. */
    private static final double LOGISTIC = 1.7;

    private final int width;
    private final int height;
    private final float[] depth;
    private final byte[] colours;
    private final EdgeBand band;
    private final int taps;
    private final int stride;
    private final float[] gaussian;

    /** For each pixel of the band: the prior log odds that it is on the near side. */
    private final float[] prior;

    /** For each pixel of the band: 1 if its depth is that of one surface, and 0 if it is a blend of both. */
    private final float[] purity;

    private EdgeSnap(Mat map, byte[] colours, double range, EdgeError error, double excess) {
        int reach = (int) Math.ceil(1.9 * Math.hypot(error.softness(), error.wobble()) + 0.5);
        this.width = map.cols();
        this.height = map.rows();
        this.depth = MatScope.toFloats(map);
        this.colours = colours;
        this.band = new EdgeBand(map, range, reach, error.wobble());
        this.stride = (reach + TAPS) / TAPS;
        this.taps = (reach + 1) / stride;
        this.gaussian = new float[2 * taps + 1];
        for (int tap = -taps; tap <= taps; tap++) {
            gaussian[tap + taps] = (float) Math.exp(-0.5 * Math.pow(tap * stride / (0.8 * reach), 2));
        }
        this.prior = new float[band.pixels.length];
        this.purity = new float[prior.length];
        double slope = Math.hypot(error.softness(), error.wobble());
        double doubt = Math.hypot(Math.hypot(1.3 * error.wobble(), 0.5 * error.softness()), 0.2);
        forEachSlot(slot -> {
            double share = (band.smooth[slot] - band.far[slot]) / (band.near[slot] - band.far[slot]);
            double clipped = Math.max(1e-3, Math.min(1 - 1e-3, share));
            prior[slot] = (float) ((slope * Math.log(clipped / (1 - clipped)) - LOGISTIC * excess) / doubt);
            purity[slot] = error.isSoft() ? purityOf(slot, error.width()) : 1;
        });
    }

    /** The repaired map. {@code guide} is the picture as {@link GuideImage} converts it, in the map's size. */
    static Image snapped(MatScope mats, Mat map, Image guide, DisparityRange span, EdgeError error) {
        // Erosion removes the whole pixels of excess first, which keeps corners and thin parts. The remaining fraction
        // shifts the prior.
        int trim = (int) Math.max(0, error.excess());
        Mat trimmed = map;
        if (trim > 0) {
            trimmed = mats.empty();
            Size side = new Size(2.0 * trim + 1, 2.0 * trim + 1);
            Imgproc.erode(map, trimmed, mats.own(Imgproc.getStructuringElement(Imgproc.MORPH_ELLIPSE, side)));
        }
        EdgeSnap snap = new EdgeSnap(trimmed, (byte[]) Pixels.array(guide), span.width(), error, error.excess() - trim);
        return snap.run(error.isOff() ? 2 : 1);
    }

    private Image run(int votes) {
        float[] chances = new float[prior.length];
        forEachSlot(slot -> chances[slot] = chance(prior[slot]));
        for (int turn = 0; turn < votes; turn++) {
            float[] before = chances.clone();
            forEachSlot(slot ->
                    chances[slot] = Math.abs(before[slot] - 0.5f) > SETTLED ? before[slot] : vote(slot, before));
        }
        float[] moved = new float[prior.length];
        forEachSlot(slot -> moved[slot] = depthOf(slot, isNear(slot, chances)));
        for (int slot = 0; slot < moved.length; slot++) {
            depth[band.pixels[slot]] = moved[slot];
        }
        return Pixels.adopt(width, height, 1, FloatBuffer.wrap(depth));
    }

    private void forEachSlot(IntConsumer step) {
        IntStream.range(0, prior.length).parallel().forEach(step);
    }

    private static float chance(double logOdds) {
        return (float) (1 / (1 + Math.exp(-logOdds)));
    }

    /** Near 1 where the map is level, and near 0 on the edge's own slope. */
    private float purityOf(int slot, double edgeWidth) {
        int at = band.pixels[slot];
        int x = at % width;
        float across = depth[x + 1 < width ? at + 1 : at] - depth[x > 0 ? at - 1 : at];
        float down = depth[at + width < depth.length ? at + width : at] - depth[at >= width ? at - width : at];
        double scale = 2.5 * Math.max(2, edgeWidth) / (band.near[slot] - band.far[slot]);
        double steepness = (across * across + down * down) * scale * scale;
        return (float) (1 / (1 + steepness * steepness));
    }

    /** The posterior probability that a pixel is on the near side, given its colour. */
    private float vote(int slot, float[] chances) {
        int at = band.pixels[slot];
        int x = at % width;
        int y = at / width;
        float middle = (band.near[slot] + band.far[slot]) / 2;
        float nearWeight = 1e-6f;
        float farWeight = 1e-6f;
        float nearLikeness = 0;
        float farLikeness = 0;
        // Nearly all of a repair's time is spent here. The loop is inlined by hand, since the JVM's quick compiler (C1)
        // inlines only very short methods.
        byte[] rgb = colours;
        int[] slots = band.slots;
        int red = rgb[3 * at] & 255;
        int green = rgb[3 * at + 1] & 255;
        int blue = rgb[3 * at + 2] & 255;
        int firstColumn = firstTap(x);
        int lastColumn = lastTap(x, width);
        for (int row = firstTap(y), lastRow = lastTap(y, height); row <= lastRow; row++) {
            float rowWeight = gaussian[row + taps];
            int other = at + (row * width + firstColumn) * stride;
            for (int column = firstColumn; column <= lastColumn; column++, other += stride) {
                int its = slots[other] - 1;
                float near = its < 0
                        ? (depth[other] > middle ? 1 : 0)
                        : band.far[its] > middle ? 1 : band.near[its] > middle ? chances[its] : 0;
                float far = (1 - near) * (1 - near);
                float weight = other == at ? 0 : rowWeight * gaussian[column + taps];
                float likeness = likeness(
                        squared((rgb[3 * other] & 255) - red)
                                + squared((rgb[3 * other + 1] & 255) - green)
                                + squared((rgb[3 * other + 2] & 255) - blue),
                        VOTE_SCALE);
                // Each probability is raised to the fourth power, so that an uncertain neighbour counts little.
                near *= near;
                near = weight * near * near;
                far = weight * far * far;
                nearWeight += near;
                farWeight += far;
                nearLikeness += near * likeness;
                farLikeness += far * likeness;
            }
        }
        return chance(prior[slot]
                + NEAR_BIAS
                + Math.log(
                        (nearLikeness / nearWeight + LIKELIHOOD_FLOOR) / (farLikeness / farWeight + LIKELIHOOD_FLOOR)));
    }

    /**
     * The final side, by a vote over 3 x 3 pixels in which the centre counts twice. This removes lone pixels, which
     * would stay as sharp specks in the blur.
     */
    private boolean isNear(int slot, float[] chances) {
        if (Math.abs(prior[slot]) > CERTAIN) {
            return prior[slot] > 0;
        }
        int x = band.pixels[slot] % width;
        int y = band.pixels[slot] / width;
        float middle = (band.near[slot] + band.far[slot]) / 2;
        float lean = chances[slot] - 0.5f;
        for (int row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
            for (int column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++) {
                lean += chanceNearerThan(row * width + column, middle, chances) - 0.5f;
            }
        }
        return lean > 0;
    }

    /**
     * The probability that a pixel is nearer than {@code limit}. The pixel may belong to another edge, with other
     * depths on its two sides.
     */
    private float chanceNearerThan(int pixel, float limit, float[] chances) {
        int slot = band.slots[pixel] - 1;
        if (slot < 0) {
            return depth[pixel] > limit ? 1 : 0;
        }
        return (band.near[slot] > limit ? chances[slot] : 0) + (band.far[slot] > limit ? 1 - chances[slot] : 0);
    }

    /**
     * A pixel's new depth. It keeps its own if that is already on the chosen side and off the ramp. Otherwise it takes
     * a joint bilateral mean of the neighbours on that side, which favours those off the ramp.
     */
    private float depthOf(int slot, boolean isNear) {
        int at = band.pixels[slot];
        float middle = (band.near[slot] + band.far[slot]) / 2;
        if (isNear == (depth[at] > middle) && purity[slot] > 0.5f) {
            return depth[at];
        }
        int x = at % width;
        int y = at / width;
        float toLean = (isNear ? 2 : -2) / (band.near[slot] - band.far[slot]);
        float sum = 0;
        float total = 0;
        for (int row = firstTap(y), lastRow = lastTap(y, height); row <= lastRow; row++) {
            for (int column = firstTap(x), lastColumn = lastTap(x, width); column <= lastColumn; column++) {
                int other = at + (row * width + column) * stride;
                float lean = (depth[other] - middle) * toLean;
                if (lean > 0) {
                    float plain = lean < 1 ? lean * lean * lean * lean : 1;
                    float level = band.slots[other] == 0 ? 1 : purity[band.slots[other] - 1];
                    float close = gaussian[row + taps] * gaussian[column + taps];
                    float weight = close
                            * close
                            * (plain + 1e-4f)
                            * (level + 1e-4f)
                            * likeness(distance(at, other), DEPTH_SCALE);
                    sum += weight * depth[other];
                    total += weight;
                }
            }
        }
        return total > 0 ? sum / total : isNear ? band.near[slot] : band.far[slot];
    }

    private int firstTap(int place) {
        return -Math.min(taps, place / stride);
    }

    private int lastTap(int place, int length) {
        return Math.min(taps, (length - 1 - place) / stride);
    }

    /** The squared distance between two pixels' colours, in 8-bit levels. */
    private int distance(int pixel, int other) {
        int red = (colours[3 * pixel] & 255) - (colours[3 * other] & 255);
        int green = (colours[3 * pixel + 1] & 255) - (colours[3 * other + 1] & 255);
        int blue = (colours[3 * pixel + 2] & 255) - (colours[3 * other + 2] & 255);
        return red * red + green * green + blue * blue;
    }

    private static int squared(int difference) {
        return difference * difference;
    }

    private static float likeness(int distance, float scale) {
        float likeness = scale * scale / (scale * scale + distance);
        return likeness * likeness;
    }
}
