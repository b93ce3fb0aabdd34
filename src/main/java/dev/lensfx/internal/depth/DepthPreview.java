package dev.lensfx.internal.depth;

import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.NormalizedPoint;
import dev.lensfx.internal.pixels.Pixels;
import dev.lensfx.internal.pixels.ScalarField;
import dev.lensfx.internal.repair.AlphaMatte;
import dev.lensfx.internal.repair.MatteLayers;
import org.jspecify.annotations.Nullable;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** What the studio shows of a prepared depth map: a smaller copy, a histogram, and the point in focus. */
public final class DepthPreview {
    private DepthPreview() {}

    public static DisparityMap reduced(DisparityMap map, int width, int height) {
        if (map.field().width() == width && map.field().height() == height) {
            return map;
        }
        DisparityMap small = new DisparityMap(
                ScalarField.of(map.field().resized(width, height)),
                map.encoding(),
                map.range(),
                map.holes(),
                map.repairedError(),
                null,
                map.edges());
        MatteLayers layers = map.layers();
        if (layers == null) {
            return small;
        }
        try (MatScope mats = new MatScope()) {
            return small.under(new AlphaMatte(MatScope.toImage(
                    mats.resize(mats.of(layers.shares()), new Size(width, height), Imgproc.INTER_AREA))));
        }
    }

    /** A map's stored values in this size, by nearest neighbour. */
    public static StoredDepth reduced(StoredDepth stored, int width, int height) {
        try (MatScope mats = new MatScope()) {
            Mat values = mats.resize(mats.of(stored.values()), new Size(width, height), Imgproc.INTER_NEAREST_EXACT);
            return new StoredDepth(MatScope.toImage(values), stored.origin());
        }
    }

    /** The point at which the focus was chosen; null if it was given as a depth, or taken from a matte. */
    public static @Nullable NormalizedPoint pointOf(FocalPlane focus) {
        FocusPoint point = focus.point();
        return point.isAtPoint() ? point.place() : null;
    }

    /** Where a disparity lies in the map's range, from 0 at the near end to 1 at the far one. */
    public static double placeOf(DisparityMap map, double disparity) {
        return Math.max(
                0,
                Math.min(
                        1,
                        (map.range().near() - disparity) / Math.max(map.range().width(), 1e-20)));
    }

    /** The value, in the units of the focus, at such a place. */
    public static double valueAt(DisparityMap map, double place) {
        return map.encoding()
                .valueOf(map.range().near() * (1 - place) + map.range().far() * place);
    }

    /** How many of some evenly spread pixels fall into each equal part of the range, from near to far. */
    public static int[] histogram(DisparityMap map, int bins) {
        int[] counts = new int[bins];
        float[] values = (float[]) Pixels.array(map.field().cells());
        for (int at = 0; at < values.length; at += 1 + values.length / 50_000) {
            counts[Math.min(bins - 1, (int) (bins * placeOf(map, values[at])))]++;
        }
        return counts;
    }
}
