package dev.lensfx.internal.pixels;

import dev.lensfx.image.Image;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.Mat;
import org.opencv.core.Scalar;
import org.opencv.imgproc.Imgproc;

/**
 * Converts between straight alpha, which an {@link Image} has, and the premultiplied or padded pixels of files. All
 * methods take RGBA.
 */
public final class Alpha {
    private Alpha() {}

    public static Mat drop(MatScope mats, Mat pixels) {
        return mats.recolour(pixels, Imgproc.COLOR_RGBA2RGB);
    }

    /** Without its alpha if that is 0 everywhere, as in files that only pad their pixels to four channels. */
    public static Mat dropIfEmpty(MatScope mats, Mat pixels) {
        return pixels.channels() == 4 && Core.countNonZero(mats.channel(pixels, 3)) == 0 ? drop(mats, pixels) : pixels;
    }

    static boolean isOpaque(MatScope mats, Mat pixels) {
        return Core.minMaxLoc(mats.channel(pixels, 3)).minVal
                >= 0.998 * MatScope.typeOf(pixels).white();
    }

    public static Mat premultiply(MatScope mats, Mat pixels) {
        return premultiply(mats, pixels, false);
    }

    /** If the picture {@code hasEmission}, colour under an alpha of 0 is left as it is. */
    public static Mat premultiply(MatScope mats, Mat pixels, boolean hasEmission) {
        Mat result = mats.empty();
        Core.multiply(
                pixels,
                factors(mats, pixels, hasEmission),
                result,
                1.0 / MatScope.typeOf(pixels).white());
        return result;
    }

    /** Colour under an alpha of 0 is left as it is. */
    public static Mat straighten(MatScope mats, Mat pixels) {
        Mat result = mats.empty();
        Core.divide(
                pixels,
                factors(mats, pixels, true),
                result,
                MatScope.typeOf(pixels).white());
        return result;
    }

    private static Mat factors(MatScope mats, Mat pixels, boolean withoutZeros) {
        Scalar white = Scalar.all(MatScope.typeOf(pixels).white());
        Mat alpha = mats.channel(pixels, 3);
        if (withoutZeros) {
            alpha.setTo(white, mats.where(alpha, Core.CMP_EQ, 0));
        }
        return mats.merge(List.of(alpha, alpha, alpha, mats.own(new Mat(alpha.size(), alpha.type(), white))));
    }

    public static boolean isOpaque(Image picture) {
        try (MatScope mats = new MatScope()) {
            return !picture.hasAlpha() || isOpaque(mats, mats.of(picture));
        }
    }
}
