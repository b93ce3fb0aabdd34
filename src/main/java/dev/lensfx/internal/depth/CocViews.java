package dev.lensfx.internal.depth;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.CocMap;
import dev.lensfx.internal.pixels.MatScope;
import java.util.ArrayList;
import java.util.List;
import org.opencv.core.Core;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.imgproc.Imgproc;

/** The circle of confusion as pictures for people and for other programs. */
public final class CocViews {
    private static final double[] NEAR_ORANGE = {1, 0.45, 0.05};
    private static final double[] FAR_BLUE = {0.1, 0.4, 1};
    private static final double STRONGEST_TINT = 0.7;

    private CocViews() {}

    /** Black where sharp, white at the largest radius. */
    public static Image mask(CocMap blur, SampleType type) {
        try (MatScope mats = new MatScope()) {
            double full = Math.max(blur.maskRadius(), blur.largestRadius());
            double scale = full > 0 ? type.white() / full : 0;
            return MatScope.toImage(mats.convert(mats.abs(mats.of(blur.radii())), MatScope.depthOf(type), scale, 0));
        }
    }

    /** The 8-bit picture tinted orange in front of the focus and blue behind it, and untouched where it stays sharp. */
    public static Image preview(Image picture, CocMap blur) {
        try (MatScope mats = new MatScope()) {
            Mat radii = mats.of(blur.radii());
            Mat near = tint(mats, radii, -1, blur);
            Mat far = tint(mats, radii, 1, blur);
            Mat kept = mats.floats(mats.sum(near, 1, far, 1), -1, 1);
            Mat colour = mats.of(picture);
            List<Mat> channels = new ArrayList<>();
            for (int index = 0; index < 3; index++) {
                Mat own = mats.floats(mats.channel(colour, Math.min(index, picture.channels() - 1)), 1, 0);
                Mat added = mats.sum(near, 255 * NEAR_ORANGE[index], far, 255 * FAR_BLUE[index]);
                channels.add(mats.sum(mats.multiply(own, kept), 1, added, 1));
            }
            return MatScope.toImage(mats.convert(mats.merge(channels), CvType.CV_8U, 1, 0));
        }
    }

    /**
     * The tint's opacity in the near field (side -1) or the far field (side 1). It grows with the square root of the
     * radius, so that the start of the blur is easy to see. A radius of up to half a pixel counts as sharp.
     */
    private static Mat tint(MatScope mats, Mat radii, int side, CocMap blur) {
        double span = Math.max(blur.largestRadius() - 0.5, 0.5);
        Mat amount = mats.floats(radii, side / span, -0.5 / span);
        Imgproc.threshold(amount, amount, 0, 0, Imgproc.THRESH_TOZERO);
        Core.sqrt(amount, amount);
        return mats.floats(amount, STRONGEST_TINT, 0);
    }
}
