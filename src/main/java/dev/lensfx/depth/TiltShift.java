package dev.lensfx.depth;

import dev.lensfx.image.Image;
import dev.lensfx.internal.depth.Disparity;
import dev.lensfx.internal.depth.focus.Aim;
import dev.lensfx.internal.depth.reading.Reading;
import dev.lensfx.internal.depth.reading.Span;
import dev.lensfx.internal.opencv.Mats;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** The graduated blur of a tilted lens, for a picture that has no depth map. */
public final class TiltShift {
    private TiltShift() {}

    /**
     * A focus along the line through two points, in pixels from the top left. Blur grows with the distance from the
     * line, and the lower side counts as the nearer. The focus's values are fractions of the picture's longer side.
     */
    public static Focus along(Image picture, double x1, double y1, double x2, double y2) {
        double length = Math.hypot(x2 - x1, y2 - y1);
        if (!(length > 0 && Double.isFinite(length))) {
            throw new IllegalArgumentException("a band needs two different points");
        }
        double scale =
                (x2 > x1 || (x2 == x1 && y2 > y1) ? 1 : -1) / (length * Math.max(picture.width(), picture.height()));
        try (Mats mats = new Mats()) {
            Mat across = mats.empty();
            Core.repeat(ramp(mats, picture.width(), x1, -(y2 - y1) * scale), picture.height(), 1, across);
            Mat down = mats.empty();
            Core.repeat(
                    mats.own(ramp(mats, picture.height(), y1, (x2 - x1) * scale).t()), 1, picture.width(), down);
            Mat field = mats.sum(across, 1, down, 1);
            Core.MinMaxLocResult ends = Core.minMaxLoc(field);
            Reading reading = new Reading(DepthKind.NEAR_WHITE, 0, false, false);
            Disparity disparity =
                    new Disparity(Mats.toImage(field), reading, new Span(ends.minVal, ends.maxVal), 0, null, null);
            return new Focus(disparity, new Span(0, 0), new Aim("from the line"));
        }
    }

    private static Mat ramp(Mats mats, int length, double zero, double slope) {
        float[] values = new float[length];
        for (int index = 0; index < length; index++) {
            values[index] = (float) ((index - zero) * slope);
        }
        Mat row = mats.own(new Mat(1, length, CvType.CV_32F));
        row.put(0, 0, values);
        return row;
    }
}
