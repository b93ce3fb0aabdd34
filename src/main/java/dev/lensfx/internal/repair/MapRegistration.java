package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Registers a map with its picture, by a scale and a shift along each axis. Depth scripts often crop or pad a photo to
 * the network's multiple of 8 or 14 pixels, which leaves the map's edges some pixels off, and its wires beside the
 * photo's. Each axis takes the line of offsets along which the picture has the most contrast, as in a Hough transform.
 */
final class MapRegistration {
    /** Offsets count in steps of half a pixel, or of half this share of the longer side if that is more. */
    private static final double PIXEL_SHARE = 0.001;

    private static final int STEPS = 16;
    /** A contrast that noise has, where white is 1. */
    private static final double NOISE = 0.03;
    /** Resampling softens a map, so a fit has to raise the contrast by this factor. */
    private static final double LEAST_GAIN = 1.1;
    /** It also has to do so by this many standard errors. */
    private static final double SIGNIFICANCE = 4;

    private static final int LINES = 400;
    /** The edges are summed in so many bins along the axis. */
    private static final int BINS = 16;

    /** How far the picture's edges lie from the map's in the middle of an axis, and how much more at its end. */
    private record Drift(int shift, int stretch) {
        static final Drift NONE = new Drift(0, 0);

        int in(int bin) {
            return shift + Math.floorDiv(stretch * (2 * bin + 1 - BINS) + BINS / 2, BINS);
        }
    }

    /** The picture's contrasts around one edge, relative to their mean, at each second step. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Profile(double[] contrasts, double centre, int bin, int toFar) {
        double at(int steps) {
            double index = Math.max(0, Math.min(contrasts.length - 1.001, centre + steps / 2.0));
            int before = (int) index;
            return contrasts[before] + (index - before) * (contrasts[before + 1] - contrasts[before]);
        }
    }

    private final int length;
    private final double step;
    private final List<Profile> profiles = new ArrayList<>();
    /** The contrast by bin and offset, of the edges whose far side comes first, and of the others. */
    private final double[][][] sums = new double[2][BINS][4 * STEPS + 1];

    private MapRegistration(EdgeCrossings edges, Image picture, boolean inRow) {
        int stride = (int) Math.max(1, Math.round(PIXEL_SHARE * Math.max(picture.width(), picture.height())));
        this.length = inRow ? picture.width() : picture.height();
        this.step = stride / 2.0;
        for (EdgeCrossings.Crossing edge : edges.compared()) {
            if (edge.inRow() == inRow) {
                double[] contrasts = edges.contrasts(edge, STEPS, 2, stride);
                double mean = NOISE + Arrays.stream(contrasts).average().orElse(0);
                Arrays.setAll(contrasts, index -> contrasts[index] / mean);
                // An even stride puts the boundary between two samples in the middle of a pixel.
                double centre = STEPS + (edge.middle() - Math.round(edge.middle()) - (stride + 1) % 2 / 2.0) / stride;
                add(new Profile(contrasts, centre, (int) (BINS * edge.middle() / length), edge.toFar()));
            }
        }
    }

    /** Gives the map itself if it lies where it should. A map with hard edges moves by whole cells. */
    static Image registered(Image map, DisparityRange span, Image picture, boolean isSoft) {
        EdgeCrossings edges = new EdgeCrossings(map, span, picture, LINES);
        MapRegistration across = new MapRegistration(edges, picture, true);
        MapRegistration down = new MapRegistration(edges, picture, false);
        // Near things that are too wide in the map must not pass for a shift. They are so along both axes.
        int excess = best(
                STEPS / 2,
                own -> across.contrast(across.bestDrift(own), own) + down.contrast(down.bestDrift(own), own));
        Drift x = across.sureDrift(excess);
        Drift y = down.sureDrift(excess);
        if (x.equals(Drift.NONE) && y.equals(Drift.NONE)) {
            return map;
        }
        try (MatScope mats = new MatScope()) {
            Mat move = mats.own(new Mat(2, 3, CvType.CV_64F));
            move.put(
                    0,
                    0,
                    across.scale(x),
                    0,
                    across.offset(x, map.width()),
                    0,
                    down.scale(y),
                    down.offset(y, map.height()));
            Mat moved = mats.empty();
            Imgproc.warpAffine(
                    mats.of(map),
                    moved,
                    move,
                    new Size(map.width(), map.height()),
                    isSoft ? Imgproc.INTER_LINEAR : Imgproc.INTER_NEAREST,
                    Core.BORDER_REPLICATE);
            return MatScope.toImage(moved);
        }
    }

    /** The number of steps, up to {@code most} either way, for which a score is greatest. */
    private static int best(int most, IntToDoubleFunction score) {
        return EdgeCrossings.greatest(
                        IntStream.rangeClosed(-most, most).mapToDouble(score).toArray())
                - most;
    }

    private void add(Profile profile) {
        profiles.add(profile);
        double[] bin = sums[profile.toFar() > 0 ? 1 : 0][profile.bin()];
        for (int index = 0; index < bin.length; index++) {
            bin[index] += profile.at(index - 2 * STEPS);
        }
    }

    private double contrast(Drift drift, int excess) {
        double sum = 0;
        for (int bin = 0; bin < BINS; bin++) {
            int index = 2 * STEPS + drift.in(bin);
            sum += sums[0][bin][index + excess] + sums[1][bin][index - excess];
        }
        return sum;
    }

    private Drift bestDrift(int excess) {
        int most = 3 * STEPS / 4;
        IntFunction<Drift> withStretch =
                stretch -> new Drift(best(most, shift -> contrast(new Drift(shift, stretch), excess)), stretch);
        // Edges that all lie in one place say nothing of the stretch, which then stays small.
        return withStretch.apply(
                best(most, stretch -> contrast(withStretch.apply(stretch), excess) * (1 - 0.002 * Math.abs(stretch))));
    }

    private Drift sureDrift(int excess) {
        Drift drift = bestDrift(excess);
        int inPlace = best(STEPS / 2, own -> contrast(Drift.NONE, own));
        double squares = 0;
        for (Profile profile : profiles) {
            double gain = profile.at(drift.in(profile.bin()) - excess * profile.toFar())
                    - profile.at(-inPlace * profile.toFar());
            squares += gain * gain;
        }
        double before = contrast(Drift.NONE, inPlace);
        double after = contrast(drift, excess);
        return after > LEAST_GAIN * before && after - before > SIGNIFICANCE * Math.sqrt(squares) ? drift : Drift.NONE;
    }

    private double scale(Drift drift) {
        return 1 + 2 * step * drift.stretch() / length;
    }

    private double offset(Drift drift, int cells) {
        return step * drift.shift() * cells / length - (scale(drift) - 1) * (cells - 1) / 2;
    }
}
