package dev.lensfx.internal.video;

import dev.lensfx.internal.pixels.MatScope;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Tells a camera that records above white from a video that ends at white. The second also has codes above 235, where
 * compression rings around its lights. But ringing lifts only a few of the bright blocks, and no large one.
 */
final class HeadroomDetector {
    /** The mean codes of a block, in 8 bits. */
    private static final int NEAR_WHITE = 230;

    private static final int ABOVE_WHITE = 240;

    /** The sides of the blocks, in pixels. */
    private static final int SMALL = 4;

    private static final int LARGE = 16;

    /** Of the small blocks near or above white. Ringing lifts about one in a thousand. */
    private static final double LEAST_SHARE = 0.1;

    private long nearWhite;
    private long aboveWhite;
    private boolean hasLargeBlock;

    /** Takes one frame's luma codes, in 8 bits. */
    void add(MatScope mats, Mat luma) {
        if (hasLargeBlock || Math.min(luma.cols(), luma.rows()) < SMALL) {
            return;
        }
        Mat whole = mats.own(luma.submat(0, luma.rows() / SMALL * SMALL, 0, luma.cols() / SMALL * SMALL));
        Mat small = mats.resize(
                whole, new Size((double) whole.cols() / SMALL, (double) whole.rows() / SMALL), Imgproc.INTER_AREA);
        Mat large = mats.empty();
        Size side = new Size((double) LARGE / SMALL, (double) LARGE / SMALL);
        Imgproc.blur(small, large, side, new Point(0, 0), Core.BORDER_CONSTANT);
        nearWhite += Core.countNonZero(mats.where(small, Core.CMP_GE, NEAR_WHITE));
        aboveWhite += Core.countNonZero(mats.where(small, Core.CMP_GE, ABOVE_WHITE));
        hasLargeBlock = Core.minMaxLoc(large).maxVal >= ABOVE_WHITE;
    }

    boolean isInUse() {
        return hasLargeBlock || aboveWhite > LEAST_SHARE * nearWhite;
    }
}
