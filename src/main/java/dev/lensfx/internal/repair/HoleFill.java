package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.MatScope;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Fills the holes of a disparity map by push-pull interpolation. Weighted values are averaged down a Gaussian pyramid,
 * and each level's holes are filled from the next coarser one.
 */
public final class HoleFill {
    /**
     * Weights fall exponentially with disparity, from 1 for the farthest reading to exp(-FAR_BIAS) for the nearest.
     * Most holes are background that a nearer object hid from the second camera or the projector.
     */
    private static final double FAR_BIAS = 8;

    private HoleFill() {}

    /** Holes are NaN. At least one pixel must have a value. */
    public static Image filled(Image map) {
        try (MatScope mats = new MatScope()) {
            Mat disparity = mats.of(map);
            Mat valid = mats.empty();
            Core.compare(disparity, disparity, valid, Core.CMP_EQ);
            Mat holes = mats.not(valid);
            disparity.setTo(Scalar.all(0), holes);
            Core.MinMaxLocResult range = Core.minMaxLoc(disparity, valid);
            double rate = FAR_BIAS / Math.max(range.maxVal - range.minVal, 1e-20);
            // Subtracting first keeps the weights finite in a map of one depth.
            Mat weight = mats.floats(mats.floats(disparity, 1, -range.minVal), -rate, 0);
            weight.setTo(Scalar.all(0), holes);
            Core.exp(weight, weight);
            weight.setTo(Scalar.all(0), holes);
            pushPull(mats, mats.multiply(disparity, weight), weight).copyTo(disparity, holes);
            return MatScope.toImage(disparity);
        }
    }

    private static Mat pushPull(MatScope mats, Mat weighted, Mat weight) {
        Mat mean = mats.divide(weighted, weight);
        Mat empty = mats.where(weight, Core.CMP_LE, 0);
        if (weight.total() > 1 && Core.countNonZero(empty) > 0) {
            Size half = new Size(Math.ceil(weight.cols() / 2.0), Math.ceil(weight.rows() / 2.0));
            Mat coarse = pushPull(mats, reduced(mats, weighted, half), reduced(mats, weight, half));
            mats.resize(coarse, weight.size(), Imgproc.INTER_LINEAR).copyTo(mean, empty);
        }
        return mean;
    }

    private static Mat reduced(MatScope mats, Mat mat, Size half) {
        Mat result = mats.empty();
        Imgproc.pyrDown(mat, result, half, Core.BORDER_REPLICATE);
        return result;
    }
}
