package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * Reduces a picture so that each pixel is the mean of those that it covers. A large step starts with halvings, for
 * which OpenCV has a fast path. They run on all cores, a band of rows at a time, so that the whole picture is never
 * copied.
 */
public final class AreaResize {
    private static final int BAND_PIXELS = 1 << 17;

    /** A last step by less than half of this would be too coarse a mean. */
    private static final double LEAST_HALVED = 3.5;

    private AreaResize() {}

    /** {@code convert} makes one or more matrices of some rows, pixel by pixel. Each is reduced to the size. */
    public static List<Mat> of(MatScope mats, Image picture, Size size, BiFunction<MatScope, Mat, List<Mat>> convert) {
        int factor = halvingFactor(picture, size);
        List<Mat> halved = new ArrayList<>();
        for (Mat sample : convert.apply(mats, mats.rowsOf(picture, 0, 1))) {
            halved.add(mats.own(new Mat(picture.height() / factor, picture.width() / factor, sample.type())));
        }
        int rows = Math.max(1, BAND_PIXELS / picture.width() / factor) * factor;
        RowBands.forEach(picture.height(), rows, (own, band) -> {
            List<Mat> converted = convert.apply(own, own.rowsOf(picture, band.start, band.end));
            for (int index = 0; index < converted.size(); index++) {
                Mat part = converted.get(index);
                for (int left = factor; left > 1; left /= 2) {
                    part = own.resize(part, new Size(part.cols() / 2.0, part.rows() / 2.0), Imgproc.INTER_AREA);
                }
                part.copyTo(own.own(halved.get(index).rowRange(band.start / factor, band.end / factor)));
            }
        });
        halved.replaceAll(mat -> mat.size().equals(size) ? mat : mats.resize(mat, size, Imgproc.INTER_AREA));
        return halved;
    }

    private static int halvingFactor(Image picture, Size size) {
        int factor = 1;
        while (picture.width() % (2 * factor) == 0 && picture.height() % (2 * factor) == 0) {
            double step = Math.min(picture.width() / size.width, picture.height() / size.height) / factor;
            if (step < LEAST_HALVED && step != 2) {
                break;
            }
            factor *= 2;
        }
        return factor;
    }
}
