package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.MatScope;
import dev.lensfx.internal.pixels.MinMax;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/**
 * The markers of a map. Each marks the sky where it fills a wide patch along the top, and a hole anywhere else.
 *
 * @param sensed whether its zeros are likely a sensor's, which can lose a patch at the top too, such as a window
 * @param onlyHoles whether the user has said that none is the sky
 */
record Markers(List<Marker> all, boolean sensed, boolean onlyHoles) {
    /** 255 where the floats, which were stored in this type, hold any of them. */
    Mat in(MatScope mats, Mat floats, SampleType type) {
        Mat marked = mats.own(Mat.zeros(floats.size(), CvType.CV_8U));
        if (type != SampleType.FLOAT || !hasOnlyReadings(mats, floats)) {
            all.forEach(marker -> Core.bitwise_or(marked, marker.in(mats, floats, type), marked));
        }
        return marked;
    }

    /** Most strips of most maps have no marker, which their extremes show in a fraction of the time. */
    private boolean hasOnlyReadings(MatScope mats, Mat floats) {
        MinMax ends = MinMax.of(floats);
        return Core.countNonZero(Marker.NAN.in(mats, floats, SampleType.FLOAT)) == 0
                && all.stream().noneMatch(marker -> marker.high() >= ends.min() && marker.low() <= ends.max());
    }

    /** 255 where one of them marks the sky. */
    Mat skyIn(MatScope mats, Image values) {
        Mat topRow = mats.floats(mats.rowsOf(values, 0, 1), 1, 0);
        Mat sky = mats.own(Mat.zeros(values.height(), values.width(), CvType.CV_8U));
        for (Marker marker : onlyHoles ? List.<Marker>of() : all) {
            if (MarkerRegions.spansTheTop(marker.in(mats, topRow, values.type()))) {
                Mat floats = mats.floats(mats.of(values), 1, 0);
                new MarkerRegions(mats, marker.in(mats, floats, values.type()))
                        .addSkyTo(sky, sensed && marker.equals(Marker.ZERO));
            }
        }
        return sky;
    }
}
