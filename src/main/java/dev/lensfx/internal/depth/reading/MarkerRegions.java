package dev.lensfx.internal.depth.reading;

import dev.lensfx.image.Image;
import dev.lensfx.internal.opencv.MatScope;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/**
 * The connected components of the pixels that hold a marker value, such as 0 or infinity. They tell a sky, which is one
 * wide patch, from missing readings, which are many small ones.
 *
 * @param count the number of patches
 * @param largest the share of the picture in the largest patch
 * @param top the share of the top row that is marked
 */
record MarkerRegions(int count, double largest, double top) {
    static final MarkerRegions NONE = new MarkerRegions(0, 0, 0);

    private static final int SPECKLED = 24;

    /** Marks the pixels that pass a {@code Core.CMP_*} comparison with the marker. At least one must. */
    static MarkerRegions of(Image values, int comparison, double marker) {
        try (MatScope mats = new MatScope()) {
            Mat marked = mats.where(mats.of(values), comparison, marker);
            Mat statistics = mats.empty();
            int labels = Imgproc.connectedComponentsWithStats(marked, mats.empty(), statistics, mats.empty());
            Mat areas = mats.own(statistics.submat(1, labels, Imgproc.CC_STAT_AREA, Imgproc.CC_STAT_AREA + 1));
            double top = (double) Core.countNonZero(mats.own(marked.row(0))) / marked.cols();
            return new MarkerRegions(labels - 1, Core.minMaxLoc(areas).maxVal / marked.total(), top);
        }
    }

    boolean speckled() {
        return count >= SPECKLED;
    }

    /** A wide patch that hangs from the top. Sky seen through leaves is speckled too, but then one patch dominates. */
    boolean likeSky() {
        return top >= 0.25 && largest >= (speckled() ? 0.25 : 0.05);
    }
}
