package dev.lensfx.internal.depth.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.reading.DisparityRange;
import dev.lensfx.internal.opencv.MatScope;
import dev.lensfx.internal.pixels.Pixels;
import java.nio.FloatBuffer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Moves a map's edges onto its picture's. A pixel near an edge belongs to the near or the far side: the map gives the
 * odds, which are weighed with how well its colour fits those on either side. It then takes that side's depth.
 */
final class EdgeSnap {
    /** Neighbours that are asked, in each direction. */
    private static final int TAPS = 3;

    /** In 8-bit steps: at these differences a neighbour's vote, and its share of the new depth, fall to a quarter. */
    private static final float VOTE_SCALE = 16;

    private static final float DEPTH_SCALE = 80;

    /** The likeness of a colour that neither side has. */
    private static final float UNLIKE = 0.02f;

    /** Log odds for the near side. A subject's pixel among the background makes a halo; the reverse is hardly seen. */
    private static final float LEAN_NEAR = 0.35f;

    /** Log odds beyond which no colour would overturn the map. */
    private static final float CERTAIN = 4.5f;

    /** The same as a chance, from one half: a pixel that is so sure is not asked again. */
    private static final float SETTLED = chance(CERTAIN) - 0.5f;

    /** A logistic curve with this slope is close to the normal distribution. */
    private static final double LOGISTIC = 1.7;

    private final int width;
    private final int height;
    private final float[] depth;
    private final byte[] colours;
    private final EdgeBand band;
    private final int taps;
    private final int stride;
    private final float[] bell;

    /** For each pixel of the band: the map's log odds that it is near, and how far its depth is that of one side. */
    private final float[] odds;

    private final float[] purity;

    private EdgeSnap(Mat map, byte[] colours, double range, EdgeError error, double excess) {
        int reach = (int) Math.ceil(1.9 * Math.hypot(error.softness(), error.wobble()) + 0.5);
        this.width = map.cols();
        this.height = map.rows();
        this.depth = (float[]) Pixels.array(MatScope.toImage(map));
        this.colours = colours;
        this.band = new EdgeBand(map, range, reach, error.wobble());
        this.stride = (reach + TAPS) / TAPS;
        this.taps = (reach + 1) / stride;
        this.bell = new float[2 * taps + 1];
        for (int tap = -taps; tap <= taps; tap++) {
            bell[tap + taps] = (float) Math.exp(-0.5 * Math.pow(tap * stride / (0.8 * reach), 2));
        }
        this.odds = new float[band.pixels.length];
        this.purity = new float[odds.length];
        double slope = Math.hypot(error.softness(), error.wobble());
        double doubt = Math.hypot(Math.hypot(1.3 * error.wobble(), 0.5 * error.softness()), 0.2);
        forEachSlot(slot -> {
            double share = (band.smooth[slot] - band.far[slot]) / (band.near[slot] - band.far[slot]);
            double clipped = Math.max(1e-3, Math.min(1 - 1e-3, share));
            odds[slot] = (float) ((slope * Math.log(clipped / (1 - clipped)) - LOGISTIC * excess) / doubt);
            purity[slot] = error.isSoft() ? purityOf(slot, error.width()) : 1;
        });
    }

    /** {@code guide} is as {@link GuideImage} gives it, in the map's size. */
    static Image snapped(MatScope mats, Mat map, Image guide, DisparityRange span, EdgeError error) {
        // Whole pixels of excess are taken off at once, which keeps corners and thin parts.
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
        float[] chances = new float[odds.length];
        forEachSlot(slot -> chances[slot] = chance(odds[slot]));
        for (int turn = 0; turn < votes; turn++) {
            float[] before = chances.clone();
            forEachSlot(slot ->
                    chances[slot] = Math.abs(before[slot] - 0.5f) > SETTLED ? before[slot] : vote(slot, before));
        }
        float[] moved = new float[odds.length];
        forEachSlot(slot -> moved[slot] = depthOf(slot, isNear(slot, chances)));
        for (int slot = 0; slot < moved.length; slot++) {
            depth[band.pixels[slot]] = moved[slot];
        }
        return Pixels.adopt(width, height, 1, FloatBuffer.wrap(depth));
    }

    private void forEachSlot(IntConsumer step) {
        IntStream.range(0, odds.length).parallel().forEach(step);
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

    /** The chance that a pixel is near, given its colour. */
    private float vote(int slot, float[] chances) {
        int at = band.pixels[slot];
        int x = at % width;
        int y = at / width;
        float middle = (band.near[slot] + band.far[slot]) / 2;
        float nearWeight = 1e-6f;
        float farWeight = 1e-6f;
        float nearLikeness = 0;
        float farLikeness = 0;
        // Nearly all of a repair's time is spent here, and Java's quick compiler inlines nothing so long.
        byte[] rgb = colours;
        int[] slots = band.slots;
        int red = rgb[3 * at] & 255;
        int green = rgb[3 * at + 1] & 255;
        int blue = rgb[3 * at + 2] & 255;
        int firstColumn = firstTap(x);
        int lastColumn = lastTap(x, width);
        for (int row = firstTap(y), lastRow = lastTap(y, height); row <= lastRow; row++) {
            float rowWeight = bell[row + taps];
            int other = at + (row * width + firstColumn) * stride;
            for (int column = firstColumn; column <= lastColumn; column++, other += stride) {
                int its = slots[other] - 1;
                float near = its < 0
                        ? (depth[other] > middle ? 1 : 0)
                        : band.far[its] > middle ? 1 : band.near[its] > middle ? chances[its] : 0;
                float far = (1 - near) * (1 - near);
                float weight = other == at ? 0 : rowWeight * bell[column + taps];
                float likeness = likeness(
                        squared((rgb[3 * other] & 255) - red)
                                + squared((rgb[3 * other + 1] & 255) - green)
                                + squared((rgb[3 * other + 2] & 255) - blue),
                        VOTE_SCALE);
                // A neighbour that is in doubt itself says little of either side.
                near *= near;
                near = weight * near * near;
                far = weight * far * far;
                nearWeight += near;
                farWeight += far;
                nearLikeness += near * likeness;
                farLikeness += far * likeness;
            }
        }
        return chance(odds[slot]
                + LEAN_NEAR
                + Math.log((nearLikeness / nearWeight + UNLIKE) / (farLikeness / farWeight + UNLIKE)));
    }

    /** Its own vote counts as two of its eight neighbours', so that no lone speck stays sharp in the blur. */
    private boolean isNear(int slot, float[] chances) {
        if (Math.abs(odds[slot]) > CERTAIN) {
            return odds[slot] > 0;
        }
        int x = band.pixels[slot] % width;
        int y = band.pixels[slot] / width;
        float middle = (band.near[slot] + band.far[slot]) / 2;
        float lean = chances[slot] - 0.5f;
        for (int row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
            for (int column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++) {
                lean += chanceBefore(row * width + column, middle, chances) - 0.5f;
            }
        }
        return lean > 0;
    }

    /** That a pixel is nearer than a depth. It may lie at another edge, between two other depths. */
    private float chanceBefore(int pixel, float limit, float[] chances) {
        int slot = band.slots[pixel] - 1;
        if (slot < 0) {
            return depth[pixel] > limit ? 1 : 0;
        }
        return (band.near[slot] > limit ? chances[slot] : 0) + (band.far[slot] > limit ? 1 - chances[slot] : 0);
    }

    /** Its own if that is plainly the side's; else the mean of the neighbours' of which that can be said. */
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
                    float close = bell[row + taps] * bell[column + taps];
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

    /** Squared, between two colours. */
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
