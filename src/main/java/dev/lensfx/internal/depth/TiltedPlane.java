package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.pixels.DisparityRange;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.ScalarField;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * The synthetic depth of a tilt-shift effect. Disparity is the signed distance from the line of focus, as a fraction of
 * the picture's longer side, and is positive below the line.
 */
public final class TiltedPlane {
    private TiltedPlane() {}

    public static FocalPlane along(Image picture, double x1, double y1, double x2, double y2) {
        double length = Math.hypot(x2 - x1, y2 - y1);
        if (!(length > 0 && Double.isFinite(length))) {
            throw new IllegalArgumentException("a band needs two different points");
        }
        double scale =
                (x2 > x1 || (x2 == x1 && y2 > y1) ? 1 : -1) / (length * Math.max(picture.width(), picture.height()));
        try (MatScope mats = new MatScope()) {
            Mat across = mats.empty();
            Core.repeat(ramp(mats, picture.width(), x1, -(y2 - y1) * scale), picture.height(), 1, across);
            Mat down = mats.empty();
            Core.repeat(
                    mats.own(ramp(mats, picture.height(), y1, (x2 - x1) * scale).t()), 1, picture.width(), down);
            Mat field = mats.sum(across, 1, down, 1);
            Core.MinMaxLocResult ends = Core.minMaxLoc(field);
            DepthEncoding encoding = DepthEncoding.DISPARITY;
            DisparityMap disparity = new DisparityMap(
                    ScalarField.of(MatScope.toImage(field)),
                    encoding,
                    new DisparityRange(ends.minVal, ends.maxVal),
                    0,
                    null,
                    null,
                    null);
            return new FocalPlane(disparity, new DisparityRange(0, 0), new FocusPoint("from the line"));
        }
    }

    private static Mat ramp(MatScope mats, int length, double zero, double slope) {
        float[] values = new float[length];
        for (int index = 0; index < length; index++) {
            values[index] = (float) ((index - zero) * slope);
        }
        Mat row = mats.own(new Mat(1, length, CvType.CV_32F));
        row.put(0, 0, values);
        return row;
    }
}
