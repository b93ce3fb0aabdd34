package dev.lensfx.internal.repair;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.AreaResize;
import dev.lensfx.internal.pixels.MatScope;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/**
 * The guide image for edge repair: the picture as 8-bit RGB that is roughly perceptually uniform. Float pictures are
 * linear, so their square root is taken.
 */
public final class GuideImage {
    private GuideImage() {}

    /** In this size, which is the picture's own or less. */
    static Image of(Image picture, int width, int height) {
        if (width == picture.width()
                && height == picture.height()
                && picture.type() == SampleType.UINT8
                && picture.channels() == 3) {
            return picture;
        }
        try (MatScope mats = new MatScope()) {
            return MatScope.toImage(AreaResize.of(mats, picture, new Size(width, height), GuideImage::convert)
                    .get(0));
        }
    }

    private static List<Mat> convert(MatScope mats, Mat pixels) {
        SampleType type = MatScope.typeOf(pixels);
        if (type == SampleType.FLOAT) {
            Core.patchNaNs(pixels, 0);
            Core.sqrt(mats.clamp(pixels, 0, 1), pixels);
        }
        Mat bytes = type == SampleType.UINT8 ? pixels : mats.convert(pixels, CvType.CV_8U, 255.0 / type.white(), 0);
        return List.of(
                bytes.channels() == 3
                        ? bytes
                        : mats.recolour(
                                bytes, bytes.channels() == 4 ? Imgproc.COLOR_RGBA2RGB : Imgproc.COLOR_GRAY2RGB));
    }

    /**
     * One value of the guide, from 0 to 1, without converting the whole picture. Coordinates are clamped to the
     * picture.
     */
    public static float sample(Image picture, int x, int y, int channel) {
        float value = picture.sample(
                Math.max(0, Math.min(picture.width() - 1, x)),
                Math.max(0, Math.min(picture.height() - 1, y)),
                Math.min(channel, picture.channels() - 1));
        return picture.type() != SampleType.FLOAT ? value : value > 0 ? (float) Math.sqrt(Math.min(value, 1)) : 0;
    }
}
