package dev.lensfx.internal.depth;

import dev.lensfx.internal.pixels.MatScope;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/**
 * The connected components of the pixels that hold one value. They tell a sky, which hangs from the top, from missing
 * readings, which are many small patches all the way down.
 */
final class MarkerRegions {
    /** From so many patches on, they are specks and not things. */
    private static final int SPECKLED = 24;

    /** The least share of the top row and of the picture that a sky covers. */
    private static final double SKY_WIDTH = 0.25;

    private static final double SKY_AREA = 0.05;

    /** The same for a sensor's map, or among specks. */
    private static final double SURE_SKY_AREA = 0.2;

    /** A larger share in specks is a background that is seen through a mesh. */
    private static final double MOST_SPECKS = 0.3;

    private final MatScope mats;
    private final Mat marked;
    private final int count;
    private int onTheGround;
    private double largest;

    /** The shares of the picture in the patches that touch the top, and in the others. */
    private double hanging;

    private double loose;

    /** {@code marked} is 255 where the value is. */
    MarkerRegions(MatScope mats, Mat marked) {
        this.mats = mats;
        this.marked = marked;
        Mat statistics = mats.empty();
        this.count = Imgproc.connectedComponentsWithStats(marked, mats.empty(), statistics, mats.empty()) - 1;
        int[] patch = new int[statistics.cols()];
        for (int label = 1; label <= count; label++) {
            statistics.get(label, 0, patch);
            double share = (double) patch[Imgproc.CC_STAT_AREA] / marked.total();
            largest = Math.max(largest, share);
            hanging += patch[Imgproc.CC_STAT_TOP] == 0 ? share : 0;
            loose += patch[Imgproc.CC_STAT_TOP] == 0 ? 0 : share;
            onTheGround += patch[Imgproc.CC_STAT_TOP] >= groundTop() ? 1 : 0;
        }
    }

    private int groundTop() {
        return 3 * marked.rows() / 4;
    }

    static boolean spansTheTop(Mat topRow) {
        return Core.countNonZero(topRow) >= SKY_WIDTH * topRow.cols();
    }

    boolean touchTheTop() {
        return spansTheTop(mats.own(marked.row(0)));
    }

    /** Whether they are specks, or too small to be a background. */
    boolean areSmall() {
        return count >= SPECKLED || largest < SKY_AREA;
    }

    /** Whether they are specks that reach the ground. The gaps between leaves do not. */
    boolean areScattered() {
        return count >= SPECKLED && onTheGround >= SPECKLED / 8 && loose < MOST_SPECKS;
    }

    /** Whether they hang from the top and end above the bottom. A subject that is cut off at the top does not. */
    boolean hangAboveTheGround() {
        return areLikeSky(false) && Core.countNonZero(mats.own(marked.row(marked.rows() - 1))) == 0;
    }

    boolean areLikeSky(boolean sensed) {
        // A sensor's map may have a thin frame without readings.
        return touchTheTop()
                && spansTheTop(mats.own(marked.row(marked.rows() / 16)))
                && hanging >= (sensed || areScattered() ? SURE_SKY_AREA : SKY_AREA)
                && !surroundTheReadings();
    }

    /** As between a lidar's points. */
    private boolean surroundTheReadings() {
        Mat readings = mats.not(mats.own(marked.rowRange(groundTop(), marked.rows())));
        return Imgproc.connectedComponents(readings, mats.empty()) > SPECKLED;
    }

    /** Among missing readings only what touches the top is sky. Without them, the gaps in a tree are sky too. */
    void addSkyTo(Mat sky, boolean sensed) {
        if (!areLikeSky(sensed)) {
            return;
        }
        if (!(sensed ? count >= SPECKLED : areScattered())) {
            Core.bitwise_or(sky, marked, sky);
            return;
        }
        Mat joined = mats.empty();
        Core.copyMakeBorder(marked, joined, 1, 0, 0, 0, Core.BORDER_CONSTANT, Scalar.all(255));
        Imgproc.floodFill(joined, mats.empty(), new Point(0, 0), Scalar.all(1));
        Core.bitwise_or(sky, mats.where(mats.own(joined.rowRange(1, joined.rows())), Core.CMP_EQ, 1), sky);
    }
}
