package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.Ramp;
import dev.lensfx.internal.pixels.Region;
import dev.lensfx.internal.pixels.ScalarField;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/**
 * Confines the far part of a subject's sharp range to the subject's place in the picture. A lens that is focused on a
 * face blurs a wall off to the side, even if the subject's feet lie as far back as that wall.
 *
 * @param range of the subject and its group
 * @param advance a small grey picture that spans the map: by how much disparity the range's far end comes forward
 */
public record SubjectFootprint(DisparityRange range, Image advance) {
    /**
     * By the distance from the subject, as a share of the longer side: the share of the range that the far end crosses.
     * The margin holds the bags and curls that region growing has missed.
     */
    private static final Ramp APART = new Ramp(0.04f, 0.29f);

    /**
     * @param outside 0 on the subject and its group, and above 0 elsewhere
     * @param limit the disparity at which the far end stops
     */
    static SubjectFootprint of(Image outside, DisparityRange range, double limit) {
        try (MatScope mats = new MatScope()) {
            Mat distance = mats.empty();
            Imgproc.distanceTransform(mats.of(outside), distance, Imgproc.DIST_L2, Imgproc.DIST_MASK_PRECISE);
            Mat share = mats.ramp(distance, 1.0 / Math.max(outside.width(), outside.height()), APART);
            return new SubjectFootprint(
                    range, MatScope.toImage(mats.clamp(mats.floats(share, range.width(), 0), 0, limit - range.far())));
        }
    }

    SubjectFootprint sparing(DepthPaint paint) {
        try (MatScope mats = new MatScope()) {
            Mat cells = mats.of(advance);
            Mat painted =
                    mats.resize(DepthPaint.maskOf(mats, mats.of(paint.values())), cells.size(), Imgproc.INTER_AREA);
            // The cells are interpolated, so a stroke's rim needs those beside it too.
            Imgproc.dilate(painted, painted, mats.empty());
            return new SubjectFootprint(range, MatScope.toImage(cells.setTo(Scalar.all(0), painted)));
        }
    }

    /**
     * Measures a strip's defocus from the advanced far end, in place. It is rescaled so that the map's far end keeps
     * its defocus, and the background has one blur near the subject and away from it.
     *
     * @param behind the disparity behind the whole range, in the rows of {@code map} from {@code top} on
     * @param background that disparity at the map's far end, above 0
     */
    void applyTo(MatScope mats, Mat behind, Image map, int top, double background) {
        Mat here = mats.of(new ScalarField(advance, map.width(), map.height(), null)
                .crop(new Region(0, top, map.width(), behind.rows())));
        Core.divide(mats.sum(behind, 1, here, 1), mats.floats(here, 1 / background, 1), behind);
    }
}
