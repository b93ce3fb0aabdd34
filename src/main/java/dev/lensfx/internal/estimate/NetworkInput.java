package dev.lensfx.internal.estimate;

import dev.lensfx.image.Image;
import dev.lensfx.image.SampleType;
import dev.lensfx.internal.pixels.Alpha;
import dev.lensfx.internal.pixels.ColourConversion;
import dev.lensfx.internal.pixels.MatScope;
import java.nio.FloatBuffer;
import org.opencv.core.Mat;
import org.opencv.core.Size;
import org.opencv.imgproc.Imgproc;

/** A photo as a depth network takes it: planes of red, green and blue in sRGB, normalised as ImageNet's are. */
record NetworkInput(int width, int height, FloatBuffer planes) {
    /** The side of the vision transformer's patches. Both sides of the input are multiples of it. */
    private static final int PATCH = 14;

    /** The shorter side that it was trained on. */
    private static final int SIDE = 518;

    /** A longer picture gets a shorter side, since time and memory grow with the square of the area. */
    private static final double MOST_SQUARES = 2;

    private static final double[] MEAN = {0.485, 0.456, 0.406};
    private static final double[] DEVIATION = {0.229, 0.224, 0.225};

    /** A side that the model leaves free is 0 or less, and follows the photo's proportions. */
    static NetworkInput of(Image photo, long fixedWidth, long fixedHeight) {
        double shorter = Math.min(photo.width(), photo.height());
        double scale = fixedWidth > 0
                ? (double) fixedWidth / photo.width()
                : fixedHeight > 0
                        ? (double) fixedHeight / photo.height()
                        : SIDE / Math.max(shorter, Math.sqrt((double) photo.width() * photo.height() / MOST_SQUARES));
        int width = fixedWidth > 0 ? (int) fixedWidth : inPatches(scale * photo.width());
        int height = fixedHeight > 0 ? (int) fixedHeight : inPatches(scale * photo.height());
        try (MatScope mats = new MatScope()) {
            boolean reduces = width <= photo.width() && height <= photo.height();
            Mat small = mats.resize(
                    mats.of(photo), new Size(width, height), reduces ? Imgproc.INTER_AREA : Imgproc.INTER_LINEAR);
            Mat srgb = ColourConversion.convert(mats, small, photo.metadata(), false, SampleType.UINT16);
            // What is transparent has no colour to judge by.
            srgb = photo.hasAlpha() ? Alpha.premultiply(mats, srgb) : srgb;
            float[] plane = new float[width * height];
            FloatBuffer planes = FloatBuffer.allocate(3 * plane.length);
            for (int channel = 0; channel < 3; channel++) {
                Mat levels = mats.channel(srgb, Math.min(channel, srgb.channels() - 1));
                mats.floats(
                                levels,
                                1 / (SampleType.UINT16.white() * DEVIATION[channel]),
                                -MEAN[channel] / DEVIATION[channel])
                        .get(0, 0, plane);
                planes.put(plane);
            }
            return new NetworkInput(width, height, planes.rewind());
        }
    }

    private static int inPatches(double length) {
        return PATCH * (int) Math.max(1, Math.min(16 * SIDE / PATCH, Math.round(length / PATCH)));
    }
}
