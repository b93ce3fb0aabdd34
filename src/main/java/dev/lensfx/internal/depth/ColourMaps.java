package dev.lensfx.internal.depth;

import dev.lensfx.internal.pixels.MatScope;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** Turns the false-colour previews that depth networks save back into values. */
final class ColourMaps {
    private static final int LEVELS = 256;
    private static final String GREY = "grey";
    /**
     * JPEG moves a preview's colours from their colour map by less than this mean, in 8-bit steps. A photo is much
     * farther off.
     */
    private static final double MOST_ERROR = 12;

    private static final int SAMPLES_A_SIDE = 40;

    /** In 8-bit steps: how far a marker's pixels stray from its colour, and half of how far that is from the map's. */
    private static final int MARKER_NOISE = 24;
    /** ColorBrewer's Spectral, from blue to red: its users draw near things red. */
    private static final int[] SPECTRAL = {
        0x5e4fa2, 0x3288bd, 0x66c2a5, 0xabdda4, 0xe6f598, 0xffffbf, 0xfee08b, 0xfdae61, 0xf46d43, 0xd53e4f, 0x9e0142
    };
    /** Matplotlib's jet, which is not quite OpenCV's: for red, green and blue, pairs of a place and a value. */
    private static final double[][] JET = {
        {0, 0, 0.35, 0, 0.66, 1, 0.89, 1, 1, 0.5},
        {0, 0, 0.125, 0, 0.375, 1, 0.64, 1, 0.91, 0, 1, 0},
        {0, 0.5, 0.11, 1, 0.34, 1, 0.65, 0, 1, 0}
    };

    /** {@code colours} holds 256 RGB triples. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    record ColourMap(String name, float[] colours) {
        /** The level with the nearest colour. */
        int nearest(int red, int green, int blue) {
            int best = 0;
            double least = Double.MAX_VALUE;
            for (int level = 0; level < LEVELS; level++) {
                double distance = distanceSquared(level, red, green, blue);
                if (distance < least) {
                    least = distance;
                    best = level;
                }
            }
            return best;
        }

        /** From a colour to the nearest of the map's. */
        double distanceTo(List<Integer> rgb) {
            int level = nearest(rgb.get(0), rgb.get(1), rgb.get(2));
            return Math.sqrt(distanceSquared(level, rgb.get(0), rgb.get(1), rgb.get(2)));
        }

        double distanceSquared(int level, int red, int green, int blue) {
            double r = colours[3 * level] - red;
            double g = colours[3 * level + 1] - green;
            double b = colours[3 * level + 2] - blue;
            return r * r + g * g + b * b;
        }

        /** The 8-bit levels of an 8-bit RGB preview. */
        Mat levelsOf(MatScope mats, Mat preview) {
            Mat levels = mats.own(new Mat(preview.size(), CvType.CV_8U));
            // The last colour seen with each hash, and its level: a preview has few colours, and a search is slow.
            long[] known = new long[1 << 18];
            byte[] row = new byte[3 * preview.cols()];
            byte[] found = new byte[preview.cols()];
            for (int y = 0; y < preview.rows(); y++) {
                preview.get(y, 0, row);
                for (int x = 0; x < found.length; x++) {
                    int red = row[3 * x] & 255;
                    int green = row[3 * x + 1] & 255;
                    int blue = row[3 * x + 2] & 255;
                    int colour = 1 << 24 | red << 16 | green << 8 | blue;
                    int slot = (colour * 0x9e3779b1) >>> 14;
                    if (known[slot] >> 8 != colour) {
                        known[slot] = (long) colour << 8 | nearest(red, green, blue);
                    }
                    found[x] = (byte) known[slot];
                }
                levels.put(y, 0, found);
            }
            return levels;
        }
    }

    /** @param marker a flat colour that is not in the map, with which its blanks are drawn */
    record Recognised(ColourMap map, @Nullable Scalar marker) {}

    private ColourMaps() {}

    /** 255 where an 8-bit RGB picture has this colour, but for JPEG's noise. */
    static Mat near(MatScope mats, Mat preview, Scalar colour) {
        Mat difference = mats.empty();
        Core.absdiff(preview, colour, difference);
        return mats.within(difference, 0, MARKER_NOISE);
    }

    /** The colour map that an 8-bit RGB picture was drawn with, if any. */
    static @Nullable Recognised recognise(MatScope mats, Mat preview) {
        byte[] bytes = new byte[3 * SAMPLES_A_SIDE * SAMPLES_A_SIDE];
        mats.resize(preview, new Size(SAMPLES_A_SIDE, SAMPLES_A_SIDE), Imgproc.INTER_NEAREST)
                .get(0, 0, bytes);
        List<List<Integer>> samples = IntStream.range(0, bytes.length / 3)
                .mapToObj(at -> List.of(bytes[3 * at] & 255, bytes[3 * at + 1] & 255, bytes[3 * at + 2] & 255))
                .toList();
        Recognised best = null;
        double least = MOST_ERROR;
        for (ColourMap map : all(mats)) {
            Map<List<Integer>, Double> errors = new HashMap<>();
            samples.forEach(colour -> errors.computeIfAbsent(colour, map::distanceTo));
            List<Integer> marker = markerAmong(samples, errors);
            List<List<Integer>> readings = samples.stream()
                    .filter(colour -> marker == null || !isNear(colour, marker))
                    .toList();
            double error = readings.stream()
                    .mapToDouble(colour -> errors.getOrDefault(colour, 0.0))
                    .average()
                    .orElse(MOST_ERROR);
            // A map that needs no marker wins over one that leaves a colour unexplained.
            error += MOST_ERROR / 2 * (samples.size() - readings.size()) / samples.size();
            // Without a marker, a picture in grey and a little colour is a photo.
            if (error < least && (marker != null || !map.name().equals(GREY))) {
                least = error;
                best = new Recognised(
                        map, marker == null ? null : new Scalar(marker.get(0), marker.get(1), marker.get(2)));
            }
        }
        return best;
    }

    /** The most frequent colour that is far from the map, if it is too frequent to be the mixture at an edge. */
    private static @Nullable List<Integer> markerAmong(List<List<Integer>> samples, Map<List<Integer>, Double> errors) {
        Map<List<Integer>, Integer> counts = new LinkedHashMap<>();
        samples.stream()
                .filter(colour -> errors.getOrDefault(colour, 0.0) > 2 * MARKER_NOISE)
                .forEach(colour -> counts.merge(colour, 1, Integer::sum));
        return counts.entrySet().stream()
                .filter(count -> count.getValue() >= samples.size() / 200)
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(null);
    }

    private static boolean isNear(List<Integer> colour, List<Integer> other) {
        return IntStream.range(0, 3)
                .allMatch(channel -> Math.abs(colour.get(channel) - other.get(channel)) <= MARKER_NOISE);
    }

    private static List<ColourMap> all(MatScope mats) {
        List<ColourMap> maps = new ArrayList<>();
        maps.add(fromOpenCv(mats, "magma", Imgproc.COLORMAP_MAGMA));
        maps.add(fromOpenCv(mats, "inferno", Imgproc.COLORMAP_INFERNO));
        maps.add(fromOpenCv(mats, "viridis", Imgproc.COLORMAP_VIRIDIS));
        maps.add(fromOpenCv(mats, "plasma", Imgproc.COLORMAP_PLASMA));
        maps.add(fromOpenCv(mats, "turbo", Imgproc.COLORMAP_TURBO));
        maps.add(fromOpenCv(mats, "jet", Imgproc.COLORMAP_JET));
        double[][] spectral = new double[3][2 * SPECTRAL.length];
        for (int index = 0; index < 3 * SPECTRAL.length; index++) {
            int stop = index / 3;
            spectral[index % 3][2 * stop] = stop / (SPECTRAL.length - 1.0);
            spectral[index % 3][2 * stop + 1] = (SPECTRAL[stop] >> (8 * (2 - index % 3)) & 255) / 255.0;
        }
        maps.add(interpolated("Spectral", spectral));
        maps.add(interpolated("jet", JET));
        double[] ramp = {0, 0, 1, 1};
        maps.add(interpolated(GREY, new double[][] {ramp, ramp, ramp}));
        return maps;
    }

    private static ColourMap fromOpenCv(MatScope mats, String name, int code) {
        byte[] levels = new byte[LEVELS];
        for (int level = 0; level < LEVELS; level++) {
            levels[level] = (byte) level;
        }
        Mat ramp = mats.own(new Mat(1, LEVELS, CvType.CV_8U));
        ramp.put(0, 0, levels);
        Mat drawn = mats.empty();
        Imgproc.applyColorMap(ramp, drawn, code);
        float[] colours = new float[3 * LEVELS];
        mats.floats(mats.swapRedAndBlue(drawn), 1, 0).get(0, 0, colours);
        return new ColourMap(name, colours);
    }

    private static ColourMap interpolated(String name, double[][] stops) {
        float[] colours = new float[3 * LEVELS];
        for (int index = 0; index < colours.length; index++) {
            double[] pairs = stops[index % 3];
            int level = index / 3;
            double place = level / (LEVELS - 1.0);
            int after = 2;
            while (pairs[after] < place) {
                after += 2;
            }
            double share = (place - pairs[after - 2]) / (pairs[after] - pairs[after - 2]);
            colours[index] = (float) (255 * (pairs[after - 1] + share * (pairs[after + 1] - pairs[after - 1])));
        }
        return new ColourMap(name, colours);
    }
}
