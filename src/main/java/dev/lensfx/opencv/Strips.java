package dev.lensfx.opencv;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import java.util.function.Consumer;
import org.opencv.core.CvType;
import org.opencv.core.Mat;

/** Runs several of OpenCV's operations on a few rows at a time, which stay in the cache from one to the next. */
public final class Strips {
    private static final int PIXELS = 1 << 16;

    private Strips() {}

    /** Between BGR and RGB, in place. */
    public static void swapRedAndBlue(Mat mat) {
        int most = Math.max(1, PIXELS / mat.cols());
        for (int top = 0; top < mat.rows(); top += most) {
            try (Mats mats = new Mats()) {
                Mat strip = mats.own(mat.rowRange(top, Math.min(mat.rows(), top + most)));
                mats.swapRedAndBlue(strip).copyTo(strip);
            }
        }
    }

    /** A copy of a grey float picture, in which {@code change} has altered each strip in place. */
    public static Image map(Image picture, Consumer<Mat> change) {
        int width = picture.width();
        Image result = Image.blank(width, picture.height(), 1, SampleType.FLOAT);
        int most = Math.max(1, PIXELS / width);
        float[] values = new float[most * width];
        try (Mats mats = new Mats()) {
            Mat strip = mats.empty();
            for (int top = 0; top < picture.height(); top += most) {
                int rows = Math.min(most, picture.height() - top);
                strip.create(rows, width, CvType.CV_32F);
                System.arraycopy(picture.samples().array(), top * width, values, 0, rows * width);
                strip.put(0, 0, values);
                change.accept(strip);
                strip.get(0, 0, values);
                System.arraycopy(values, 0, result.samples().array(), top * width, rows * width);
            }
        }
        return result;
    }
}
